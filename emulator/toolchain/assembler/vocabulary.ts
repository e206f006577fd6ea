// The words for operations: Intel's, which are reserved, and those of other assemblers, which are free for labels and
// macros.

import { UNDOCUMENTED } from './instructions.js';

const words = (text: string): string[] => text.split(' ');

export const INTEL_DIRECTIVES: ReadonlySet<string> = new Set([
  ...words('ORG EQU SET DB DW DS IF ELSE ENDIF END ASEG CSEG DSEG PUBLIC EXTRN STKLN NAME'),
  ...words('MACRO LOCAL REPT IRP IRPC EXITM ENDM'),
]);

/** These steer listings and files that we do not write. */
export const WITHOUT_EFFECT: readonly string[] = [
  ...words('TITLE SUBTTL SBTTL SUBTITLE PAGE EJECT NEWPAGE LIST NOLIST XLIST LISTING MACEXP LALL SALL XALL'),
  ...words('SFCOND LFCOND TFCOND CREF XCREF PRINTX HOF RELAXED LSFIRST 8080 8085 ASM8080 TARGET MODULE'),
];

/** They would swallow an instruction that followed them. */
export const TAKES_ANY_TEXT: ReadonlySet<string> = new Set([
  ...WITHOUT_EFFECT,
  ...words('NOTE ASSERT ERROR WARNING COMMENT'),
]);

export const OTHER_DIRECTIVES: ReadonlySet<string> = new Set([
  ...TAKES_ANY_TEXT,
  ...UNDOCUMENTED.keys(),
  ...words('IFE IFDEF IFNDEF IFB IFNB IFIDN IFDIF ELSEIF'),
  ...words('INCLUDE MACLIB CPU Z80 RADIX DEFINE DC ASCIZ FILL ALIGN PHASE DEPHASE'),
]);

const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    DB: 'DEFB DEFM DFB BYTE TEXT ASCII FCB FCC',
    DW: 'DEFW DFW WORD',
    DS: 'DEFS DFS BLOCK BLKB RMB',
    SET: '= := DEFL ASET',
    IF: 'COND IFT',
    IFE: 'IFF',
    ELSEIF: 'ELIF',
    ENDIF: 'ENDC ENDI',
    ENDM: 'ENDR ENDMACRO',
    PUBLIC: 'GLOBAL GLOBL ENTRY',
    EXTRN: 'EXTERN EXTERNAL EXT',
    INCLUDE: 'INCL',
    CPU: 'PROCESSOR',
    ASCIZ: 'ASCIIZ',
    WARNING: 'MESSAGE',
  }).flatMap(([usual, others]) => words(others).map((other) => [other, usual] as const)),
);

/** `DB` for `.DB`, `DEFB` and `.BYTE`. A word that is no directive stays as it is. */
export function usualSpelling(word: string): string {
  const plain = word[0] === '.' || word[0] === '#' ? word.slice(1) : word;
  return SYNONYMS.get(plain) ?? (INTEL_DIRECTIVES.has(plain) || OTHER_DIRECTIVES.has(plain) ? plain : word);
}
