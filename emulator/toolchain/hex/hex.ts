// Intel HEX as 8-bit tools know it: data records and an end record.

import { extname } from 'node:path';
import { mergeRanges, type Range } from '../linker/module.js';
import { cleanText, decodeWhole } from '../text/decode.js';
import { SourceError } from '../text/errors.js';
import { readBytes } from '../text/files.js';
import { warn } from '../text/warnings.js';
import { formatAddress, hexDigits } from '../text/words.js';

export interface HexImage {
  /** All 64 KB; 0FFH outside the ranges. */
  readonly memory: Uint8Array;
  readonly ranges: readonly Range[];
}

interface HexRecord {
  readonly type: number;
  readonly address: number;
  readonly data: Uint8Array;
}

const TYPE = { data: 0, end: 1, segmentBase: 2, segmentStart: 3, linearBase: 4, linearStart: 5 } as const;
const BYTES_PER_RECORD = 16;
/** Length, address, type and checksum. */
const FRAME_BYTES = 5;
const COMMENT = /^(;|#|\*|\/\/)/;
/** NUL and DEL, which pad a paper tape, and the codes that start and stop its reader and punch. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: They are what is looked for.
const TAPE_FILLER = /[\0\x11-\x14\x7f]/g;
const MAX_IMAGES = 256;
const DAMAGED = 'The file is damaged: build or copy it again.';

export function formatHex({ memory, ranges }: HexImage): string {
  let text = '';
  for (const { start, end } of ranges) {
    for (let address = start; address < end; address += BYTES_PER_RECORD) {
      text += formatRecord(TYPE.data, address, memory.subarray(address, Math.min(address + BYTES_PER_RECORD, end)));
    }
  }
  return text + formatRecord(TYPE.end, 0, new Uint8Array());
}

function formatRecord(type: number, address: number, data: Uint8Array): string {
  const bytes = Uint8Array.of(data.length, address >> 8, address & 0xff, type, ...data);
  return `:${[...bytes, -sumOf(bytes) & 0xff].map((byte) => hexDigits(byte, 2)).join('')}\n`;
}

/**
 * Reads the images in a file as one. What follows an end record is left out, with a warning, if it has records that
 * cannot be read or that contradict the earlier ones. `file` is for messages.
 */
export function parseHex(text: string, file: string): HexImage {
  const lines = cleanText(text)
    .split('\n')
    .map((line) => line.replace(TAPE_FILLER, '').trim());
  const doubt = (line: number, reason: string, remedy: string): void => warn(reason, remedy, { file, line });
  if (!lines.some((line) => line !== ''))
    throw new SourceError('the file is empty', 'Build or copy it again.', { file, line: 1 });
  const first = readImage(lines, 0, file, { memory: new Uint8Array(0x10000).fill(0xff), ranges: [] });
  let { image } = first;
  const next = lines.findIndex((line, index) => index >= first.end && holdsData(line));
  if (next >= 0) {
    try {
      const last = lines.findLastIndex(holdsData);
      for (let at = first.end, count = 1; at <= last; count++) {
        if (count === MAX_IMAGES)
          throw new SourceError(`more than ${MAX_IMAGES} images are joined`, DAMAGED, { file, line: at });
        ({ image, end: at } = readImage(lines, at, file, image));
      }
      doubt(
        next + 1,
        'there are more records after the end record, and they are loaded too',
        'Remove them, or the end record before them.',
      );
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      image = first.image;
      const reason = `the records after the end record are left out, because on line ${error.position?.line} ${error.reason}`;
      doubt(next + 1, reason, 'Keep one image in a file.');
    }
  }
  // CP/M leaves old sectors behind its ^Z, so records there are not trusted.
  if (
    text.includes('\x1a') &&
    text
      .slice(text.indexOf('\x1a'))
      .split(/[\r\n]/)
      .some(holdsData)
  ) {
    doubt(
      lines.length,
      'the records after the ^Z that ends the file are left out',
      'If they belong to it, remove the ^Z.',
    );
  }
  return image;
}

function holdsData(line: string): boolean {
  return !COMMENT.test(line) && /:(?!00)[\da-f]{6}00[\da-f]{2}/i.test(line);
}

/** Adds the records from the line at `start` on to a copy of an image. `end` is the index after their end record. */
function readImage(
  lines: readonly string[],
  start: number,
  file: string,
  earlier: HexImage,
): { image: HexImage; end: number } {
  const memory = earlier.memory.slice();
  const ranges = [...earlier.ranges];
  const filled = new Uint8Array(0x10000);
  for (const range of ranges) filled.fill(1, range.start, range.end);
  let line = start + 1;
  let base = 0;
  let textLine: number | undefined;
  const fail = (reason: string, remedy: string = DAMAGED): SourceError =>
    new SourceError(reason, remedy, { file, line });
  for (let at = start; at < lines.length; at++) {
    if (lines[at] === '' || COMMENT.test(lines[at])) continue;
    line = at + 1;
    if (!/^:|[\da-f]{8}/i.test(lines[at])) {
      textLine ??= line;
      continue;
    }
    const { type, address: offset, data } = parseRecord(lines[at].replace(/\s*(;|#|\/\/).*/, ''), fail);
    // CP/M's tools end a file with an empty data record, which may hold the start address.
    const isEmpty = type === TYPE.data && data.length === 0;
    if (type === TYPE.end || (isEmpty && ((offset === 0 && base === 0) || !recordFollows(lines, at)))) {
      if (textLine)
        warn('this line is no record, and is passed over', 'Start a comment with a semicolon.', {
          file,
          line: textLine,
        });
      return { image: { memory, ranges: mergeRanges(ranges) }, end: at + 1 };
    }
    if (type === TYPE.segmentBase || type === TYPE.linearBase) {
      base = data.reduce((sum, byte) => sum * 0x100 + byte, 0) * (type === TYPE.segmentBase ? 0x10 : 0x10000);
    }
    if (type !== TYPE.data || isEmpty) continue;
    const address = base + offset;
    if (address + data.length > 0x10000) {
      throw fail('the record reaches outside the 64 KB of an 8085', 'Check that this image is for an 8085.');
    }
    const clash = data.findIndex((byte, index) => filled[address + index] === 1 && memory[address + index] !== byte);
    if (clash >= 0) throw fail(`the byte at ${formatAddress(address + clash)} is given twice, with different values`);
    memory.set(data, address);
    filled.fill(1, address, address + data.length);
    ranges.push({ start: address, end: address + data.length });
  }
  if (ranges.length > 0)
    throw fail('the file stops without an end record', 'It may have been cut short: build or copy it again.');
  line = textLine ?? line;
  throw fail(
    'the file holds no data records',
    'Check that this is an Intel HEX file, whose records start with a colon.',
  );
}

function recordFollows(lines: readonly string[], index: number): boolean {
  for (let at = index + 1; at < lines.length; at++) if (lines[at][0] === ':') return true;
  return false;
}

function parseRecord(text: string, fail: (reason: string, remedy?: string) => SourceError): HexRecord {
  if (text[0] !== ':') throw fail('a record must start with a colon', 'Check that this is an Intel HEX file.');
  const stray = text.slice(1).search(/[^\da-f]/i);
  if (stray >= 0) throw fail(`character ${stray + 2} of the record is not a hexadecimal digit`);
  const bytes = Buffer.from(text.slice(1), 'hex');
  const digits = 2 * ((bytes[0] ?? 0) + FRAME_BYTES);
  if (text.length - 1 !== digits) throw fail(`the record has ${text.length - 1} digits where it should have ${digits}`);
  if (sumOf(bytes) % 0x100 !== 0) throw fail('the checksum is wrong');
  const record = { type: bytes[3], address: bytes.readUInt16BE(1), data: bytes.subarray(4, -1) };
  if (record.type > TYPE.linearStart) throw fail(`there is no record type ${hexDigits(record.type, 2)}`);
  return record;
}

function sumOf(bytes: Uint8Array): number {
  return bytes.reduce((sum: number, byte: number): number => sum + byte, 0);
}

export function loadHex(file: string): HexImage {
  const image = parseHex(decodeWhole(readBytes(file)), file);
  if (image.ranges.length === 0) warn('the image is empty', 'Check that its source makes code or data.', { file });
  return image;
}

/** The file that belongs with an image: `relay.map` for `relay.hex` and `.map`. */
export function fileBeside(hexFile: string, extension: string): string {
  return hexFile.slice(0, hexFile.length - extname(hexFile).length) + extension;
}
