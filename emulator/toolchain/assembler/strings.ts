// The bytes of a string. Intel's assembler knows only single quotes, in which a backslash is a character like any other.

import { SourceError } from '../text/errors.js';
import { describeCharacter, type Token } from './tokens.js';

const ESCAPES: Readonly<Record<string, number>> = {
  ...{ a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13, e: 27 },
  ...{ '"': 34, "'": 39, '\\': 92 },
};
const PIECE = /""|\\(?:x[\dA-Fa-f]{2}|[0-3][0-7]{2}|[0abtnvfre"'\\])|./gs;

export interface Text {
  readonly bytes: number[];
  /** Whether it has an escape such as `\n` in double quotes, which was replaced, or likely one in single quotes. */
  readonly escapes?: 'replaced' | 'kept';
}

export function readString({ text }: Token): Text {
  const inner = text.slice(1, -1);
  const foreign = /[^\p{ASCII}]/u.exec(inner);
  if (foreign) {
    const reason = `a string holds ${describeCharacter(foreign[0])}, whose bytes would depend on how the file was saved`;
    throw new SourceError(reason, 'Keep strings to ASCII, and write other bytes as numbers.');
  }
  if (text === "'\\''") return { bytes: [ESCAPES["'"]] };
  if (text[0] === "'") {
    const bytes = Array.from(inner.replaceAll("''", "'"), (char) => char.charCodeAt(0));
    return { bytes, escapes: /\\r\\n|\\[nr0]$|^\\t$/.test(inner) ? 'kept' : undefined };
  }
  const pieces = inner.match(PIECE) ?? [];
  const isEscape = (piece: string): boolean => piece.length > 1 && piece[0] === '\\';
  const bytes = pieces.map((piece) => (isEscape(piece) ? (escapedByte(piece) as number) : piece.charCodeAt(0)));
  return { bytes, escapes: pieces.some(isEscape) ? 'replaced' : undefined };
}

/** 10 for `\n`, and undefined for what is no escape. */
export function escapedByte(text: string): number | undefined {
  if (/^\\x..$/.test(text)) return Number.parseInt(text.slice(2), 16);
  if (/^\\(0|[0-7]{3})$/.test(text)) return Number.parseInt(text.slice(1), 8);
  return /^\\.$/.test(text) ? ESCAPES[text[1]] : undefined;
}
