// Refuses a bad place for output before the work is done, and before anything is overwritten.

import { mkdtempSync, rmdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../../model/vocabulary/index.js';

/** Files are replaced by renaming, which would also do away with a device or a pipe of that name. */
export function requireReplaceable(file: string, inputs: readonly string[], remedy: string): void {
  requireWritableFolder(dirname(file), remedy);
  const existing = identity(file);
  if (existing === undefined) return;
  if (!statSync(file).isFile()) throw new InputError('is not a regular file', remedy, { file });
  if (inputs.some((input: string): boolean => identity(input) === existing)) {
    throw new InputError('is an input, and would be overwritten', remedy, { file });
  }
}

/** The folder need not exist yet, and is not made. */
function requireWritableFolder(folder: string, remedy: string): void {
  let nearest = resolve(folder);
  while (identity(nearest) === undefined && nearest !== dirname(nearest)) nearest = dirname(nearest);
  try {
    // Permissions do not tell all, so we try.
    rmdirSync(mkdtempSync(join(nearest, '.termes-')));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const reason = code === 'ENOTDIR' ? `${nearest} is not a folder` : code;
    throw new InputError(`cannot be written to (${reason})`, remedy, { file: folder });
  }
}

/** The same under every name of a file; undefined if there is none to be seen. */
function identity(file: string): string | undefined {
  try {
    const { dev, ino } = statSync(file, { bigint: true });
    return `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}
