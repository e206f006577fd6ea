// Splits a line into its fields, and an operand field into tokens.

import { SourceError } from '../text/errors.js';
import { hexDigits } from '../text/words.js';
import type { Meter } from './limits.js';

export interface Fields {
  /** Written with a colon. */
  readonly label?: string;
  /** What an EQU, SET or MACRO defines. */
  readonly name?: string;
  /** Empty if the line has none. */
  readonly operation: string;
  /** The rest of the line as written, with its comment. */
  readonly operands: string;
}

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'mark' | 'end';
  /** Upper case, but for a string, which keeps its quotes. */
  readonly text: string;
}

const NAME = '[A-Za-z_?@][\\w?@$]*';
const WHOLE_NAME = new RegExp(`^${NAME}$`);
const HEAD = new RegExp(`^\\s*(?:(${NAME})\\s*:\\s*)?(?:(${NAME})(?:\\s+(EQU|SET|MACRO)(?![\\w?@$]))?)?`, 'i');
const TOKEN = new RegExp(`\\s*(?:(${NAME})|(\\d[\\w$]*)|('(?:[^']|'')*')|([^\\s;]))`, 'uy');
const END: Token = { kind: 'end', text: '' };
const NUMBER_FORMS: readonly (readonly [RegExp, number])[] = [
  [/^(\d+)D?$/, 10],
  [/^(\d[\dA-F]*)H$/, 16],
  [/^0X([\dA-F]+)$/, 16],
  [/^([01]+)B$/, 2],
  [/^([0-7]+)[OQ]$/, 8],
];

/** As in PL/M, neither case nor `$` matters in a name. */
export function canonicalName(text: string): string {
  const name = text.toUpperCase();
  return name.includes('$') ? name.replaceAll('$', '') : name;
}

export function hasNameForm(text: string): boolean {
  return WHOLE_NAME.test(text);
}

export function splitFields(line: string): Fields {
  const [head, written, first, definer] = HEAD.exec(line) as RegExpExecArray;
  const label = written && canonicalName(written);
  const word = first ? canonicalName(first) : '';
  const operands = line.slice(head.length);
  if (definer) return { label, name: word, operation: definer.toUpperCase(), operands };
  return { label, name: undefined, operation: word, operands };
}

/** Reads an operand field up to its comment. */
export class Tokens {
  current: Token = END;
  /** Whether a comma ends an operand. */
  protected inList: boolean = false;
  private next: number = 0;

  constructor(
    private readonly text: string,
    private readonly meter?: Meter,
  ) {
    this.take();
  }

  take(): Token {
    const taken = this.current;
    this.meter?.add(1);
    TOKEN.lastIndex = this.next;
    const match = TOKEN.exec(this.text);
    if (match) this.next = TOKEN.lastIndex;
    this.current = match ? tokenOf(match) : END;
    return taken;
  }

  accept(text: string): boolean {
    if (this.current.text !== text) return false;
    this.take();
    return true;
  }

  takeName(): string {
    if (this.current.kind !== 'name') throw unexpected(this.current, 'a name');
    return this.take().text;
  }

  takeString(): string {
    if (this.current.kind !== 'string') throw unexpected(this.current, 'a string');
    return unquote(this.take());
  }

  /** Whether the current token is all there is of an operand. */
  standsAlone(): boolean {
    const { current, next } = this;
    this.take();
    const alone = this.current.kind === 'end' || this.current.text === ',';
    this.current = current;
    this.next = next;
    return alone;
  }

  eachOperand(read: () => void): void {
    this.inList = true;
    do read();
    while (this.accept(','));
  }

  finish(): void {
    if (this.current.kind !== 'end') throw unexpected(this.current, 'the end of the statement');
  }
}

function tokenOf([, name, number, string, mark]: RegExpExecArray): Token {
  if (name) return { kind: 'name', text: canonicalName(name) };
  if (number) return { kind: 'number', text: canonicalName(number) };
  return string ? { kind: 'string', text: string } : { kind: 'mark', text: mark };
}

export function unexpected(token: Token, wanted: string): SourceError {
  if (token.kind === 'end') return new SourceError(`${wanted} is missing`, 'Complete the statement.');
  if (token.text === "'") return new SourceError('a string is not closed', "End it with ', and write '' for a quote.");
  const found = `expected ${wanted}, but found ${token.kind === 'mark' ? describeCharacter(token.text) : token.text}`;
  if (/^["`\u2018-\u201e]/.test(token.text)) return new SourceError(found, "Put strings in plain single quotes: 'A'.");
  if (/^[^!-~]/.test(token.text)) return new SourceError(found, 'Remove it: outside comments a source is plain ASCII.');
  return new SourceError(found, 'Separate operands with commas, and start a comment with a semicolon.');
}

function describeCharacter(char: string): string {
  return /[!-~]/.test(char) ? `"${char}"` : `the character U+${hexDigits(char.codePointAt(0) ?? 0, 4)}`;
}

export function parseNumber(text: string): number | undefined {
  for (const [form, radix] of NUMBER_FORMS) {
    const digits = form.exec(text.toUpperCase())?.[1];
    if (digits !== undefined) return Number.parseInt(digits, radix);
  }
  return undefined;
}

export function numberOf({ text }: Token): number {
  const value = parseNumber(text);
  if (value === undefined)
    throw new SourceError(`${text} is not a number`, 'Write it like 31, 1FH, 0x1F, 37Q or 11111B.');
  if (value > 0xffff) throw new SourceError(`${text} does not fit in 16 bits`, 'Use a number up to 65535 (0FFFFH).');
  return value;
}

function unquote({ text }: Token): string {
  return text.slice(1, -1).replaceAll("''", "'");
}

export function bytesOf(token: Token): number[] {
  const text = unquote(token);
  const foreign = /[^\p{ASCII}]/u.exec(text);
  if (foreign) {
    const reason = `a string holds ${describeCharacter(foreign[0])}, whose bytes would depend on how the file was saved`;
    throw new SourceError(reason, 'Keep strings to ASCII, and write other bytes as numbers.');
  }
  return Array.from(text, (char) => char.charCodeAt(0));
}
