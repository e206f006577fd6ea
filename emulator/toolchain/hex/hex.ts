// Intel HEX as 8-bit tools know it: data records and an end record.

import { extname } from 'node:path';
import { mergeRanges, type Range } from '../linker/module.js';
import { cleanText, decodeText } from '../text/decode.js';
import { SourceError } from '../text/errors.js';
import { readBytes } from '../text/files.js';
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

/** Blank lines, blanks around a record and whatever follows the end record are ignored. `file` is for messages. */
export function parseHex(text: string, file: string): HexImage {
  const memory = new Uint8Array(0x10000).fill(0xff);
  const filled = new Uint8Array(0x10000);
  const ranges: Range[] = [];
  let line = 0;
  const fail = (reason: string, remedy: string = DAMAGED): SourceError =>
    new SourceError(reason, remedy, { file, line: Math.max(line, 1) });
  for (const written of cleanText(text).trimEnd().split('\n')) {
    line++;
    if (written.trim() === '') continue;
    const { type, address, data } = parseRecord(written.trim(), fail);
    // CP/M's assembler ends a file with an empty data record.
    if (type === TYPE.end || (type === TYPE.data && data.length === 0 && address === 0)) {
      return { memory, ranges: mergeRanges(ranges) };
    }
    if (type !== TYPE.data) continue;
    const clash = data.findIndex((byte, index) => filled[address + index] === 1 && memory[address + index] !== byte);
    if (clash >= 0) throw fail(`the byte at ${formatAddress(address + clash)} is given twice, with different values`);
    memory.set(data, address);
    filled.fill(1, address, address + data.length);
    ranges.push({ start: address, end: address + data.length });
  }
  throw fail('the file stops without an end record', 'It may have been cut short: build or copy it again.');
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
  const movesBase = (record.type === TYPE.segmentBase || record.type === TYPE.linearBase) && sumOf(record.data) > 0;
  if (movesBase || record.address + record.data.length > 0x10000) {
    throw fail('the record reaches outside the 64 KB of an 8085', 'Check that this image is for an 8085.');
  }
  return record;
}

function sumOf(bytes: Uint8Array): number {
  return bytes.reduce((sum: number, byte: number): number => sum + byte, 0);
}

export function loadHex(file: string): HexImage {
  return parseHex(decodeText(readBytes(file)), file);
}

/** The file that belongs with an image: `relay.map` for `relay.hex` and `.map`. */
export function fileBeside(hexFile: string, extension: string): string {
  return hexFile.slice(0, hexFile.length - extname(hexFile).length) + extension;
}
