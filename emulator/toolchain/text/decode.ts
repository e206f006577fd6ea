// Text as editors on any system save it, turned into one clean form.

import { isUtf8 } from 'node:buffer';

const END_OF_FILE = '\x1a';
const SAMPLE_BYTES = 4096;

/**
 * Takes UTF-8, or UTF-16 with or without a byte-order mark; bytes that are not UTF-8 are read as Latin-1, one character
 * each. The result has no byte-order mark, ends its lines with LF alone and stops at the first ^Z or at
 * zero padding. It never throws. `onGuess` is given the result if that was read as Latin-1.
 */
export function decodeText(bytes: Uint8Array, onGuess?: (text: string) => void): string {
  const { characters, guessed } = decodeCharacters(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const text = cleanText(characters);
  if (guessed) onGuess?.(text);
  return text;
}

/** As `decodeText`, but it goes on after a ^Z, and leaves the text as it is. */
export function decodeWhole(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return utf16Order(buffer) ? decodeCharacters(buffer).characters : buffer.toString('utf8');
}

/** The part of `decodeText` that applies to text which is already a string. */
export function cleanText(text: string): string {
  let end = text.includes(END_OF_FILE) ? text.indexOf(END_OF_FILE) : text.length;
  while (text[end - 1] === '\0') end--;
  // CR CR LF is one line end: a CRLF file that was converted twice.
  return text
    .slice(0, end)
    .replace(/^\ufeff+/, '')
    .replace(/\r\r\n|\r\n?/g, '\n');
}

function decodeCharacters(bytes: Buffer): { characters: string; guessed: boolean } {
  const order = utf16Order(bytes);
  if (order !== undefined) {
    const units = Buffer.from(bytes.subarray(0, bytes.length & ~1));
    return { characters: (order === 'big' ? units.swap16() : units).toString('utf16le'), guessed: false };
  }
  // What follows ^Z is junk, and has no say in the encoding.
  const end = bytes.indexOf(END_OF_FILE);
  const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  const content = bytes.subarray(start, end < 0 ? bytes.length : end);
  const guessed = !isUtf8(content);
  return { characters: content.toString(guessed ? 'latin1' : 'utf8'), guessed };
}

/** Without a mark, UTF-16 shows by the zero half of each ASCII character. */
function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'little';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'big';
  const pairs = Math.min(bytes.length, SAMPLE_BYTES) >> 1;
  let little = 0;
  let big = 0;
  for (let at = 0; at < 2 * pairs; at += 2) {
    if (bytes[at] !== 0 && bytes[at + 1] === 0) little++;
    if (bytes[at] === 0 && bytes[at + 1] !== 0) big++;
  }
  if (2 * little > pairs) return 'little';
  return 2 * big > pairs ? 'big' : undefined;
}
