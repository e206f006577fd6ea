// The sources that ship with `build`. They go by the folder name `<termes>`, so that maps and messages read the same
// wherever the package is installed, and no name clashes with a user's.

import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readSourceFile, type SourceReader } from '../../../emulator/toolchain/text/files.js';

const FOLDER = '<termes>';

export function asset(name: string): string {
  return join(FOLDER, name);
}

/** Holds the declarations that users' sources include. */
export const INCLUDE_FOLDER: string = asset('include');

export function withAssets(read: SourceReader): SourceReader {
  return (file: string): string | undefined =>
    file.startsWith(FOLDER + sep) ? readSourceFile(installedPath(file)) : read(file);
}

export function installedPath(assetName: string): string {
  return join(fileURLToPath(new URL('.', import.meta.url)), assetName.slice(FOLDER.length));
}
