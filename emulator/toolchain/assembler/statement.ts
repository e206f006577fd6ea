// Splits a line into its label, its operation and its operands.
//
// Other assemblers need no colon after a label, and Intel's lets an instruction start in column 1, so the first word of
// a line is told by what it and the next word mean:
//
//   RET              an instruction or a macro, wherever it stands
//   LOOP  DCR B      an unknown word is a label in column 1, and elsewhere before an instruction or data
//   TITLE DB 'x'     so is a directive that Intel does not reserve, if an operation follows it

import { closest } from '../text/words.js';
import { INSTRUCTIONS, UNDOCUMENTED } from './instructions.js';
import { canonicalName, NAME, startsComment } from './tokens.js';
import { INFIX } from './values.js';
import { INTEL_DIRECTIVES, OTHER_DIRECTIVES, TAKES_ANY_TEXT, usualSpelling } from './vocabulary.js';

export interface Fields {
  readonly label?: string;
  /** Set for a label that has no colon. */
  readonly bare?: 'in column 1' | 'indented';
  /** What an EQU, SET or MACRO defines. */
  readonly name?: string;
  /** Empty if the line has none. */
  readonly operation: string;
  /** The operation as it was written, if that is another assembler's word for it. */
  readonly written?: string;
  /** The rest of the line as written, with its comment. */
  readonly operands: string;
}

interface Macros {
  has(name: string): boolean;
}

const ASSIGN = ':?=(?!=)';
const DEFINER = `\\s+(\\.?(?:EQU|SET|MACRO|DEFL|ASET))(?![\\w?@$.])|\\s*(${ASSIGN})`;
const HEAD = new RegExp(`^\\s*(?:(${NAME})\\s*::?(?!=)\\s*)?(?:(#?${NAME}|${ASSIGN})(?:${DEFINER})?)?`, 'i');
const NEXT_WORD = new RegExp(`^\\s+(${NAME})`);
const TWO_WORDS = /^\s+(\w+)\s+([\w?@$.]+|['"(])/;
const INTEL_DEFINERS: ReadonlySet<string> = new Set(['EQU', 'SET', 'MACRO']);
const STANDS_ALONE = /^(ENDIF|ENDM|DEPHASE)$/;
const MAKES_BYTES = /^(DC|ASCIZ|FILL|ALIGN|INCLUDE)$/;
const DATA: ReadonlySet<string> = new Set(['DB', 'DW', 'DS']);

/** Takes only a word with a colon as a label. */
export function splitFields(line: string, macros: Macros): Fields {
  const [head, labelText, first, definerWord, sign] = HEAD.exec(line) as RegExpExecArray;
  const label = labelText && canonicalName(labelText);
  const word = first ? canonicalName(first) : '';
  const definer = definerWord?.toUpperCase() ?? sign;
  // An empty argument leaves `IF = 0` among the skipped lines of a macro.
  if (definer && !/^(#|\.?IF$)/.test(word) && (INTEL_DEFINERS.has(definer) || !macros.has(word))) {
    return { label, name: word, operation: usualSpelling(definer), operands: line.slice(head.length) };
  }
  const operands = line.slice(definer ? head.slice(0, -definer.length).trimEnd().length : head.length);
  const operation = word === '' || isIntel(word) || macros.has(word) ? word : usualSpelling(word);
  return { label, name: undefined, operation, written: operation === word ? undefined : word, operands };
}

export function readStatement(line: string, macros: Macros): Fields {
  const fields = splitFields(line, macros);
  const { label, name, operation, written, operands } = fields;
  const word = written ?? operation;
  if (label || name || word === '' || macros.has(word)) return fields;
  const bare = line[0] > ' ' && line[0] <= '~' ? 'in column 1' : 'indented';
  const labels = isIntel(word) ? bare === 'in column 1' && startsStatement(operands) : isLabel(fields, bare, macros);
  return labels ? { ...splitFields(operands, macros), label: word, bare } : fields;
}

/** As in `ADD LXI H,0`, but not in `JMP OUT` or `DB JMP OR 8`, where the mnemonic is an operand. */
function startsStatement(text: string): boolean {
  const [, first = '', second = ''] = TWO_WORDS.exec(text) ?? [];
  const word = first.toUpperCase();
  return (DATA.has(word) || INSTRUCTIONS.get(word)?.takesOperands === true) && !INFIX.has(second.toUpperCase());
}

function isLabel({ operation, written, operands }: Fields, place: Fields['bare'], macros: Macros): boolean {
  const isKnown = isIntel(operation) || OTHER_DIRECTIVES.has(operation);
  if (/^[#:=]/.test(written ?? operation)) return false;
  const word = canonicalName(NEXT_WORD.exec(operands)?.[1] ?? '');
  const next = usualSpelling(word);
  if (isKnown && written?.[0] === '.') return place === 'in column 1' && DATA.has(word);
  if (isKnown && TAKES_ANY_TEXT.has(operation) && (MAKES_BYTES.test(next) || UNDOCUMENTED.has(next))) return true;
  if (place === 'indented') {
    // A title may well start with a word such as TEXT or BLOCK.
    const mayBeLabel = !isKnown || (TAKES_ANY_TEXT.has(operation) && (word === next || /^(\.|DEF)/.test(word)));
    return mayBeLabel && (INSTRUCTIONS.has(next) || DATA.has(next));
  }
  if (isIntel(next) || macros.has(word)) return !/^IFN?DEF$/.test(operation);
  // `.6502` names a processor.
  if (startsComment(operands))
    return !STANDS_ALONE.test(operation) && !/^\.(\d|[A-Z]\d+$)/.test(operation) && !UNDOCUMENTED.has(operation);
  if (isKnown || word === '') return false;
  // If both words are unknown, this only decides which of them the error names.
  return OTHER_DIRECTIVES.has(next) || (closest(next, INSTRUCTIONS.keys()) !== undefined && word.length > 1);
}

function isIntel(word: string): boolean {
  return INSTRUCTIONS.has(word) || INTEL_DIRECTIVES.has(word);
}
