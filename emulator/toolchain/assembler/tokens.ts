// Splits an operand field into tokens.

import { SourceError } from '../text/errors.js';
import { hexDigits } from '../text/words.js';
import type { Meter } from './limits.js';

export interface Token {
  readonly kind: 'name' | 'number' | 'string' | 'mark' | 'end';
  /** Upper case, but for a string, which keeps its quotes. */
  readonly text: string;
}

export const NAME: string = '(?:[A-Za-z_?@]|\\.[\\w?@])[\\w?@$.]*';
const INTEL_NAME = /^[A-Za-z_?@][\w?@$]*$/;
const NUMBER = /\d[\w$]*|\$[\dA-Fa-f]+(?![\w?@$])|[XxHh]'[\dA-Fa-f]+'/;
/** First comes a quote as other assemblers write it, where Intel's would find the string open. */
const STRING = /'\\?''(?![^;]*')|'(?:[^']|'')*'|"(?:[^"\\]|\\.|"")*"|"[^"]*"/;
const MARK = /<[<=>]|>[>=]|[=!]=|&&|\|\||[^\s;]/;
const TOKEN = new RegExp(`(?!\\s+//)\\s*(?:(${NUMBER.source})|(${NAME})|(${STRING.source})|(${MARK.source}))`, 'uy');
const END: Token = { kind: 'end', text: '' };
const NUMBER_FORMS: readonly (readonly [RegExp, number])[] = [
  [/^(\d+)D?$/, 10],
  [/^(\d[\dA-F]*)H$/, 16],
  [/^0X([\dA-F]+)$/, 16],
  [/^([01]+)B$/, 2],
  [/^([0-7]+)[OQ]$/, 8],
  [/^\$([\dA-F]+)$/, 16],
  [/^[XH]'([\dA-F]+)'$/, 16],
  [/^(?:0B|%)([01]+)$/, 2],
];

/** As in PL/M, neither case nor `$` matters in a name. */
export function canonicalName(text: string): string {
  const name = text.toUpperCase();
  return name.includes('$') ? name.replaceAll('$', '') : name;
}

export function hasNameForm(text: string): boolean {
  return INTEL_NAME.test(text);
}

/** Whether the text is blank up to a comment. */
export function startsComment(text: string): boolean {
  return /^\s*(;|\/\/|$)/.test(text);
}

/** A place in an operand field, to come back to. */
interface Place {
  readonly current: Token;
  readonly next: number;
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
    const { text } = this.take();
    return text.slice(1, -1).replaceAll(text[0] + text[0], text[0]);
  }

  protected get place(): Place {
    return { current: this.current, next: this.next };
  }

  protected set place({ current, next }: Place) {
    this.current = current;
    this.next = next;
  }

  peek(): Token {
    const { place } = this;
    this.take();
    const following = this.current;
    this.place = place;
    return following;
  }

  /** Whether the current token is all there is of an operand. */
  standsAlone(): boolean {
    const { kind, text } = this.peek();
    return kind === 'end' || (kind === 'mark' && ',)!\\'.includes(text));
  }

  eachOperand(read: () => void): void {
    this.inList = true;
    do read();
    while (this.accept(','));
  }

  /** Returns the next statement of the line, if `!` or `\` starts one, as in Digital Research's assemblers and TASM. */
  finish(): string | undefined {
    if (this.current.kind === 'end') return undefined;
    if (this.current.text === '!' || this.current.text === '\\') return ` ${this.text.slice(this.next)}`;
    throw unexpected(this.current, 'the end of the statement');
  }
}

function tokenOf([, number, name, string, mark]: RegExpExecArray): Token {
  if (name) return { kind: 'name', text: canonicalName(name) };
  if (number) return { kind: 'number', text: number[0] === '$' ? number.toUpperCase() : canonicalName(number) };
  return string ? { kind: 'string', text: string } : { kind: 'mark', text: mark };
}

/** By the token that was found. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/^[`\u2018-\u201e]/, `Put strings in plain quotes: 'A' or "A".`],
  [/^[^!-~]/, 'Remove it: outside comments a source is plain ASCII.'],
  [/^#/, 'Write a value without #, and a hexadecimal number like 1FH.'],
  [/^[[\]]/, 'Group with parentheses. The byte that HL points at is M.'],
  [/^[()]/, 'Check the parentheses.'],
  [/^,/, 'Remove the comma, or the operand that is one too many.'],
  [/^:/, 'A label comes first on its line, and is made of letters, digits and _ ? @.'],
  [/^[<>]/, 'Put a value on each side of it. For a half of an address write LOW or HIGH.'],
  [/^[-+*/&|^=%]/, 'Put a value on each side of an operator, and start a comment with a semicolon.'],
  [/^[\w'"?@$.]/, 'Separate operands with commas, and start a comment with a semicolon.'],
];

export function unexpected({ kind, text }: Token, wanted: string): SourceError {
  if (kind === 'end') return new SourceError(`${wanted} is missing`, 'Complete the statement.');
  if (text === "'" || text === '"') {
    return new SourceError('a string is not closed', `End it with ${text}, and write ${text}${text} for a quote.`);
  }
  const remedy = REMEDIES.find(([start]) => start.test(text))?.[1] ?? 'Remove it, or start a comment with a semicolon.';
  return new SourceError(`expected ${wanted}, but found ${kind === 'mark' ? describeCharacter(text) : text}`, remedy);
}

export function describeCharacter(char: string): string {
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
  if (value === undefined) {
    const hint = /^[\dA-F]+$/.test(text) ? `A hexadecimal number ends in H: ${text}H. ` : '';
    throw new SourceError(`${text} is not a number`, `${hint}Write it like 31, 1FH, 0x1F, 37Q or 11111B.`);
  }
  if (value > 0xffff) throw new SourceError(`${text} does not fit in 16 bits`, 'Use a number up to 65535 (0FFFFH).');
  return value;
}
