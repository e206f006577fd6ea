// Step vectors: a line of JSON for each case, with the machine before and after one instruction.

import { gunzipSync } from 'node:zlib';
import { z } from 'zod';
import { decodeText } from '../toolchain/text/decode.js';
import { type Position, SourceError } from '../toolchain/text/errors.js';

const MAX_VECTOR_BYTES: number = 256 * 2 ** 20;

const byte: z.ZodType<number> = z.int().min(0).max(0xff);
const word: z.ZodType<number> = z.int().min(0).max(0xffff);
const machine = z.object({
  ...{ a: byte, f: byte, b: byte, c: byte, d: byte, e: byte, h: byte, l: byte, sp: word, pc: word },
  ram: z.array(z.tuple([word, byte])),
});
const portAccess = z.tuple([byte, byte, z.enum(['r', 'w'])]);
const vector = z.object({
  name: z.string().optional(),
  initial: machine,
  final: machine,
  cycles: z.int().min(0),
  ports: z.array(portAccess).optional(),
  /** The flags to compare; all if absent. */
  flagMask: byte.optional(),
});

/** `ram` lists addresses, each with its value. */
export type Machine = z.infer<typeof machine>;
/** The port, the value and the direction. */
export type PortAccess = z.infer<typeof portAccess>;
export type Vector = z.infer<typeof vector>;

const REMEDY: string =
  'Give one case a line, as {"name", "initial", "final", "cycles"}: see docs/reference/cpu-check.md.';

export function* readVectors(file: string, bytes: Uint8Array): Generator<{ line: number; vector: Vector }> {
  const text = decodeText(unzipped(file, bytes));
  if (text.trim() === '') throw new SourceError('holds no case', REMEDY, { file });
  for (let start = 0, line = 1; start < text.length; line++) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    const json = text.slice(start, end);
    if (json.trim() !== '') yield { line, vector: parseVector(json, { file, line }) };
    start = end + 1;
  }
}

function unzipped(file: string, bytes: Uint8Array): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_VECTOR_BYTES });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ERR_BUFFER_TOO_LARGE')
      throw new SourceError(`is a damaged gzip file (${message})`, 'Copy it again.', { file });
    throw new SourceError(`unpacks to more than ${MAX_VECTOR_BYTES / 2 ** 20} MB`, 'Split it.', { file });
  }
}

function parseVector(json: string, position: Position): Vector {
  const parsed = vector.safeParse(parseJson(json, position));
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new SourceError(`${path.join('.') || 'the case'}: ${message}`, REMEDY, position);
}

function parseJson(json: string, position: Position): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw new SourceError('is not JSON', REMEDY, position);
  }
}
