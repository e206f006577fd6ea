// The one place where the tools read from disk.

import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeText } from './decode.js';
import { SourceError } from './errors.js';

export const MAX_FILE_BYTES: number = 8 * 2 ** 20;

/** Gives the text of a source file, or undefined if there is none of that name. */
export type SourceReader = (file: string) => string | undefined;

export function readSourceFile(file: string, maxBytes: number = MAX_FILE_BYTES): string | undefined {
  const bytes = readIfPresent(file, maxBytes);
  return bytes && decodeText(bytes);
}

/** Text by file name, such as `task.asm`. */
export type Sources = Readonly<Record<string, string>>;

/** Those of the named files that the folder holds. */
export function readSources(folder: string, names: readonly string[]): Sources {
  const entries = names.map((name: string) => [name, readSourceFile(join(folder, name))]);
  return Object.fromEntries(entries.filter(([, text]) => text !== undefined));
}

/** Serves sources from memory by file name, and asks `fallback` for any other. */
export function memoryReader(sources: Sources, fallback?: SourceReader): SourceReader {
  return (file: string): string | undefined => (Object.hasOwn(sources, file) ? sources[file] : fallback?.(file));
}

export function readBytes(file: string): Uint8Array {
  const bytes = readIfPresent(file, MAX_FILE_BYTES);
  if (bytes === undefined) throw missingFile(file);
  return bytes;
}

export function missingFile(file: string): SourceError {
  return new SourceError('no such file', 'Check the name and the folder.', { file });
}

function readIfPresent(file: string, maxBytes: number): Uint8Array | undefined {
  try {
    const status = statSync(file);
    // A device or a pipe may never end.
    if (!status.isFile()) throw new SourceError('is not a regular file', 'Name a file.', { file });
    if (status.size <= maxBytes) return readFileSync(file);
    const reason = `is larger than the limit of ${maxBytes / 2 ** 20} MB`;
    throw new SourceError(reason, 'Check that this is the right file, or split it.', { file });
  } catch (error) {
    if (error instanceof SourceError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw new SourceError(`cannot be read (${code})`, 'Check its name and that you may read it.', { file });
  }
}
