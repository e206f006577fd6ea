// The directives of other assemblers that are more than another word for one of Intel's.

import { SourceError } from '../text/errors.js';
import type { Assembly } from './assembly.js';
import { CallerError, type Directive, fill, parsing } from './directives.js';
import type { Operands } from './operands.js';
import type { Fields } from './statement.js';
import { canonicalName } from './tokens.js';
import { absolute, constant } from './values.js';
import { usualSpelling, WITHOUT_EFFECT } from './vocabulary.js';

export const ZILOG_REMEDY: string = "Only the 8080 and 8085 are assembled, in Intel's mnemonics such as MOV A,B.";

/** A file name or a message, in quotes, in brackets or bare. */
function textOf({ operands }: Fields): string {
  const [, ...forms] = /^\s*(?:"([^"]*)"|'([^']*)'|[<(]([^>)]*)[>)]|([^;]*))/.exec(operands) as RegExpExecArray;
  return forms.join('').trim();
}

function include({ input }: Assembly, fields: Fields): void {
  const file = textOf(fields);
  if (file === '') throw new SourceError(`${fields.operation} names no file`, 'Write INCLUDE "file".');
  input.include(fields.operation === 'MACLIB' && !file.includes('.') ? `${file}.lib` : file);
}

function chooseProcessor({ symbols }: Assembly, fields: Fields): void {
  // A source with CPU is most often for asl, which knows these two.
  symbols.defaults.set('FALSE', constant(0)).set('TRUE', constant(1));
  const name = fields.operation === 'CPU' ? textOf(fields) : fields.operation;
  if (/^i?80c?8[05]/i.test(name)) return;
  throw new SourceError(`the source is for the processor ${name || 'of no name'}`, ZILOG_REMEDY);
}

function chooseRadix(_: Assembly, fields: Fields): void {
  if (textOf(fields) === '10') return;
  throw new SourceError('RADIX cannot be changed', 'Remove it, and give each number its suffix, as in 1FH or 37Q.');
}

/** `#define` replaces text. That is the same as a symbol only if the text is one term. */
function define(assembly: Assembly, fields: Fields): void {
  const [, word = '', text = ''] = /^\s*([^\s;]+)\s*((?:'.'|[^;])*)/.exec(fields.operands) ?? [];
  const [name, value] = [canonicalName(word), text.trim()];
  // Sources for TASM start with such lines as `#define EQU .EQU`.
  if (usualSpelling(name) === usualSpelling(value.toUpperCase())) return;
  if (word.includes('(') || !/^([$%]?[\w?@.]*|'.'|\([^()]*\))$/.test(value)) {
    throw new SourceError(`#define ${word} stands for more than one value`, 'Write it with EQU, or as a MACRO.');
  }
  const operands = assembly.operands(`${word} ${value || 1}`);
  assembly.define(operands.takeName(), 'SET', operands.expression());
  assembly.finish(operands);
}

/** `.COMMENT *` runs to the next `*`. */
function skipComment({ input }: Assembly, { operands }: Fields): void {
  const opening = input.source;
  const mark = /^\s*([^\w\s])/.exec(operands)?.[1];
  if (!mark) throw new SourceError('COMMENT has no sign to end at', 'Start a comment with a semicolon.');
  let text: string | undefined = operands.trim().slice(1);
  while (text !== undefined && !text.includes(mark)) text = input.nextLine();
  if (text !== undefined) return;
  input.source = opening;
  throw new SourceError('the comment is not closed', 'Start and end its text with the same character.');
}

function marked(mark: (bytes: number[]) => number[]): Directive {
  return parsing((assembly, operands) => {
    const { offset } = assembly.output;
    for (const byte of mark(operands.takeBytes())) assembly.emit(1, constant(byte));
    assembly.output.record('data', offset, assembly.input.source);
  });
}

function align({ output }: Assembly, operands: Operands): void {
  const step = absolute(operands.known('ALIGN'), 'ALIGN');
  const address = absolute(output.here(), 'ALIGN');
  if (step > 0) output.reserve((step - (address % step)) % step);
}

/** zasm's `#code name, address, size`. It also pads the segment to that size, which we leave to the erased EPROM. */
function startSegment(assembly: Assembly, operands: Operands): void {
  const name = operands.takeName();
  if (!operands.accept(',')) throw new SourceError(`the segment ${name} has no address`, 'Use ORG, CSEG or DSEG.');
  assembly.output.moveTo(operands.extent('ORG'));
  assembly.define(name, 'label', assembly.output.here());
  if (operands.accept(',')) operands.expression();
}

export const DIALECT_DIRECTIVES: Readonly<Record<string, Directive>> = {
  ...Object.fromEntries(WITHOUT_EFFECT.map((name) => [name, (): void => {}])),
  INCLUDE: include,
  MACLIB: include,
  CPU: chooseProcessor,
  Z80: chooseProcessor,
  RADIX: chooseRadix,
  DEFINE: define,
  COMMENT: skipComment,
  DC: marked((bytes) => bytes.map((byte, at) => (at === bytes.length - 1 ? byte | 0x80 : byte))),
  ASCIZ: marked((bytes) => [...bytes, 0]),
  FILL: parsing((assembly, operands) => fill(assembly, operands.extent('FILL'), operands.nextOperand())),
  '#CODE': parsing(startSegment),
  '#DATA': parsing(startSegment),
  ALIGN: parsing(align),
  PHASE: parsing(({ output }, operands) => output.runAt(absolute(operands.known('PHASE'), 'PHASE'))),
  DEPHASE: parsing(({ output }) => output.runAt(undefined)),
  ERROR: (_, fields): void => {
    throw new CallerError(`the source stops with the error "${textOf(fields)}"`, 'See the condition around that line.');
  },
  WARNING: (assembly, fields): void => assembly.warn(`the source says "${textOf(fields)}"`, 'See that line.'),
};
