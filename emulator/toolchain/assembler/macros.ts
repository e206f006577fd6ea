// The text side of macros: reading the arguments of a call, and putting them into a body.

import { SourceError } from '../text/errors.js';
import { canonicalName } from './tokens.js';

/** The text for each parameter and LOCAL name of one expansion. */
export type Bindings = Map<string, string>;

const WORDS = /([\w?@][\w?@$]*)/;
const DOUBLE_QUOTED = /^"(?:[^"\\]|\\.|"")*"/;

/** Replaces names, in a string only those beside an `&`, and drops one `&` on each side of them and the comment. */
export function substitute(line: string, bindings: Bindings, maxLength: number): string {
  if (bindings.size === 0) return line;
  // Words are at the odd indexes, and what lies between them at the even ones.
  const pieces = line.split(WORDS);
  let result = '';
  let quote = '';
  // A lone double quote is a character like any other.
  const quotes = line.indexOf('"') === line.lastIndexOf('"') ? "'" : `'"`;
  let replacedLast = false;
  for (let index = 0; index < pieces.length && result.length <= maxLength; index += 2) {
    const gap = pieces[index];
    const start = replacedLast && gap[0] === '&' ? 1 : 0;
    const scanned = scanGap(gap, quote, quotes);
    if (scanned.comment !== undefined) return result + gap.slice(start, scanned.comment);
    quote = scanned.quote;
    const word = pieces[index + 1] ?? '';
    const joined = gap.endsWith('&');
    const replaceable = quote === '' || joined || pieces[index + 2]?.[0] === '&';
    const text = replaceable ? bindings.get(canonicalName(word)) : undefined;
    replacedLast = text !== undefined;
    result += gap.slice(start, replacedLast && joined ? -1 : undefined) + (text ?? word);
  }
  return result;
}

/** Where a comment begins in the text between two words, or else the quote of the string that it ends in, if any. */
function scanGap(gap: string, openQuote: string, quotes: string): { quote: string; comment?: number } {
  let quote = openQuote;
  for (let at = 0; at < gap.length; at++) {
    const char = gap[at];
    if (quote === '"' && char === '\\') at++;
    else if (quote !== '') quote = char === quote ? '' : quote;
    else if (char === '!') at++;
    // Digital Research's macros pass comments on, as in `<;text>`.
    else if (char === ';' && gap[at - 1] !== '<') return { quote, comment: at };
    else if (quotes.includes(char)) quote = char;
  }
  return { quote };
}

/**
 * The arguments of a call, without their outer `<>` and their `!`. `evaluate` gives the value of one that starts with
 * `%`. A group that will be split again, as the list of an IRP is, must keep its escapes.
 */
export function splitArguments(text: string, evaluate: (expression: string) => number, keepEscapes: boolean): string[] {
  const found: string[] = [];
  for (let at = 0; ; at++) {
    const { argument, end } = readArgument(text, at, keepEscapes);
    const byValue = text.slice(at, end).trimStart().startsWith('%');
    found.push(byValue ? String(evaluate(argument.slice(1))) : argument);
    if (text[end] !== ',') return found;
    at = end;
  }
}

function readArgument(text: string, start: number, keepEscapes: boolean): { argument: string; end: number } {
  let argument = '';
  // Blanks count only between other things.
  let blanks = '';
  let end = start;
  while (end < text.length && text[end] !== ',' && text[end] !== ';') {
    const quoted = argument === '' && text[end] === '"' ? DOUBLE_QUOTED.exec(text.slice(end))?.[0] : undefined;
    const piece = quoted ?? text.slice(end, pieceEnd(text, end));
    end += piece.length;
    if (piece.trim() === '') {
      if (argument !== '') blanks += piece;
      continue;
    }
    argument += blanks + unwrapped(piece, keepEscapes);
    blanks = '';
  }
  return { argument, end };
}

function unwrapped(piece: string, keepEscapes: boolean): string {
  if (piece[0] !== '<') return piece[0] === '!' ? piece.slice(1) : piece;
  const inner = piece.slice(1, -1);
  return keepEscapes ? inner : inner.replace(/('[^']*')|!(.)/g, '$1$2');
}

/** The end of the string, group, escape or plain character that starts at `start`. */
function pieceEnd(text: string, start: number): number {
  let open = 0;
  let at = start;
  do {
    if (at >= text.length) throw new SourceError('a < is not closed', 'End the argument with >, or write !< for a <.');
    const char = text[at++];
    if (char === '!') at++;
    else if (char === '<') open++;
    else if (char === '>' && open > 0) open--;
    else if (char === "'") at = stringEnd(text, at);
  } while (open > 0);
  return at;
}

function stringEnd(text: string, from: number): number {
  const quote = text.indexOf("'", from);
  if (quote < 0) throw new SourceError('a string is not closed', "End it with ', or write !' for a lone quote.");
  return quote + 1;
}
