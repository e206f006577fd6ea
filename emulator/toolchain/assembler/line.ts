// Assembles one line.

import { SourceError } from '../text/errors.js';
import { suggest } from '../text/words.js';
import type { Assembly } from './assembly.js';
import { CONDITIONALS } from './conditionals.js';
import { readControls } from './controls.js';
import { DIALECT_DIRECTIVES, ZILOG_REMEDY } from './dialects.js';
import { CallerError, DIRECTIVES, type Directive, parsing, publish } from './directives.js';
import { callMacro, MACRO_DIRECTIVES } from './flow.js';
import { INSTRUCTIONS, type Instruction, UNDOCUMENTED } from './instructions.js';
import { RUNAWAY } from './limits.js';
import { doubtLabel } from './slips.js';
import { type Fields, readStatement, splitFields } from './statement.js';
import { startsComment, Tokens, unexpected } from './tokens.js';
import { INTEL_DIRECTIVES, WITHOUT_EFFECT } from './vocabulary.js';

const DEFINERS: ReadonlySet<string> = new Set(['EQU', 'SET', 'MACRO']);
const OPERATIONS: ReadonlyMap<string, Directive> = new Map([
  ...Object.entries({ ...DIRECTIVES, ...MACRO_DIRECTIVES, ...DIALECT_DIRECTIVES }),
  ...CONDITIONALS,
  ...[...INSTRUCTIONS, ...UNDOCUMENTED].map(([mnemonic, instruction]) => [mnemonic, encoder(instruction)] as const),
]);
/** After an error in one of these, or in an include, the following lines would be misread. */
const STRUCTURAL: RegExp = /^(IF.*|ELSEIF|MACRO|REPT|IRPC?|INCLUDE|MACLIB|CPU|Z80|RADIX)$/;
const AFTER_COMMENT = /^(?:[^;']|'[^']*')*;[^!]*!(.*)/;

/** By the unknown word. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/^(LD|LDIR|LDDR|JR|DJNZ|EXX?|INC|DEC|AND|X?OR|SBC|BIT|RES|HALT|CPL|SCF|CCF|R[LR]C?A)$/, ZILOG_REMEDY],
  [/^[.#]?(INCBIN|BINCLUDE|INSERT)$/, 'Turn the file into DB lines, and include those.'],
  [/^[.#]?(AREA|SECTION|SEGMENT|CODE|DATA|BSS)$/, 'Choose a segment with CSEG, DSEG or ASEG, or an address with ORG.'],
  [/^IF[12]$/, 'There are no passes to tell apart: remove the condition.'],
  [
    /^[.#]/,
    "It belongs to another assembler. Remove it if it makes no bytes, or else write it with Intel's directives.",
  ],
];

/** Keeps an error for the report if the next line can be read in spite of it, and else throws it. */
export function assembleLine(assembly: Assembly, line: string): void {
  assembly.order++;
  if (!assembly.foresight.usesExclamation && startsComment(line)) return;
  for (
    let text: string | undefined = line;
    text !== undefined;
    text = assembly.restOfLine ?? afterComment(assembly, text)
  ) {
    assembly.restOfLine = undefined;
    // Skipped lines may be prose, so no word in them is taken as a label.
    const { skipping, macros } = assembly;
    const fields = skipping ? splitFields(text, macros) : readStatement(text, macros);
    try {
      if (!skipping) assembleStatement(assembly, fields, text);
      else if (!macros.has(fields.operation)) CONDITIONALS.get(fields.operation)?.(assembly, fields);
    } catch (error) {
      const endsAll = error instanceof CallerError || (error instanceof SourceError && error.remedy === RUNAWAY);
      if (endsAll || STRUCTURAL.test(fields.operation) || /^\s*\$/.test(text)) throw error;
      assembly.refuse(error);
    }
  }
}

/** In Digital Research's assemblers a `!` ends a comment too, and CP/M's own sources rely on that. */
function afterComment(assembly: Assembly, text: string): string | undefined {
  const rest = assembly.foresight.usesExclamation && !assembly.skipping ? AFTER_COMMENT.exec(text)?.[1] : undefined;
  if (rest === undefined || !INSTRUCTIONS.has(splitFields(rest, assembly.macros).operation)) return undefined;
  const remedy = 'That is how sources with ! between statements are read. If it is prose, remove the !.';
  assembly.warn('the instruction after the ! in this comment is assembled', remedy);
  return ` ${rest}`;
}

function assembleStatement(assembly: Assembly, fields: Fields, text: string): void {
  const { label, name, operation, operands } = fields;
  // `X: EQU 1` is taken as `X EQU 1`.
  if (label && (name || !DEFINERS.has(operation))) defineLabel(assembly, label, fields, text);
  if (operation === '') {
    assembleRest(assembly, operands);
    return;
  }
  if (!label && text[0] > ' ' && INSTRUCTIONS.has(operation)) assembly.hasCodeInColumn1 = true;
  const macro = assembly.macros.get(operation);
  if (macro && !fields.written) callMacro(assembly, macro, fields);
  else (OPERATIONS.get(operation) ?? refuseOperation)(assembly, fields);
}

function defineLabel(assembly: Assembly, label: string, fields: Fields, text: string): void {
  // Alone in column 1, EJECT or LIST may be a label or a directive. Only the latter can come twice.
  const mayBeDirective = fields.bare && fields.operation === '' && WITHOUT_EFFECT.includes(label);
  if (mayBeDirective && assembly.symbols.definitions.has(label)) return;
  assembly.define(label, 'label', assembly.output.here());
  if (!fields.bare && text[text.indexOf(':') + 1] === ':') publish(assembly, label);
  if (fields.bare && !mayBeDirective) doubtLabel(assembly, fields);
}

/** A line with no operation holds controls, a comment or nothing. */
function assembleRest(assembly: Assembly, rest: string): void {
  if (rest === '' || rest[0] === ';' || startsComment(rest)) return;
  const text = rest.trimStart();
  const origin = /^[*$]\s*=(?!=)/.exec(text);
  if (origin) assembly.restOfLine = ` ORG ${text.slice(origin[0].length)}`;
  else if (text[0] === '!') assembly.restOfLine = ` ${text.slice(1)}`;
  else if (text[0] === '$') {
    const included = readControls(text.slice(1));
    if (included !== undefined) assembly.input.include(included);
  } else if (!/^(\*|#!)/.test(text)) throw refuseStart(text);
}

function refuseStart(text: string): SourceError {
  const { current } = new Tokens(text);
  const error = unexpected(current, 'an instruction');
  if (current.kind === 'number') {
    return new SourceError(error.reason, 'A label cannot start with a digit. Remove any line numbers and addresses.');
  }
  return /^[!-~]/.test(text)
    ? new SourceError(error.reason, 'Start a comment with a semicolon, and data with DB.')
    : error;
}

function encoder(instruction: Instruction): Directive {
  return parsing((assembly, operands) => {
    const { offset } = assembly.output;
    assembly.emit(1, operands.opcode(instruction));
    if (instruction.immediate !== 0) assembly.emit(instruction.immediate, operands.immediate(instruction));
    assembly.output.record('code', offset, assembly.input.source);
  });
}

function refuseOperation({ macros }: Assembly, { operation }: Fields): void {
  const hint = suggest(operation, [...macros.keys(), ...INSTRUCTIONS.keys(), ...INTEL_DIRECTIVES, 'INCLUDE', 'TITLE']);
  const remedy =
    REMEDIES.find(([word]) => word.test(operation))?.[1] ??
    `${hint}A label needs a colon or column 1, and a macro must be defined before its use.`;
  throw new SourceError(`${operation} is not an instruction, a directive or a macro`, remedy);
}
