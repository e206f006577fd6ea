// The users' own files: sources, objects and libraries.

import { assemble } from '../../../emulator/toolchain/assembler/assemble.js';
import { type ObjectFile, readObjectFile } from '../../../emulator/toolchain/omf/read.js';
import { readBytes, type SourceReader } from '../../../emulator/toolchain/text/files.js';
import { InputError } from '../../../model/vocabulary/index.js';

const OBJECT_NAME = /\.(obj|lib|lnk)$/i;
const OBJECT_START = '\x02';
const MISTAKES: readonly (readonly [RegExp, string, string])[] = [
  [/\.plm$/i, 'is PL/M source', "Compile it with Intel's PL/M-80, and give the object."],
  [/\.hex$/i, 'is an image, which cannot be linked', 'Give its source or object; name the output with -o.'],
  [/\.(ya?ml|json)$/i, 'is a system file', 'Give one system, as the first argument.'],
];

export function readProgram(file: string, read: SourceReader, includeFolders: readonly string[]): ObjectFile {
  for (const [name, reason, remedy] of MISTAKES) if (name.test(file)) throw new InputError(reason, remedy, { file });
  if (OBJECT_NAME.test(file) || read(file)?.startsWith(OBJECT_START)) return readObjectFile(readBytes(file), file);
  return { isLibrary: false, modules: [assemble(file, read, { includeFolders })] };
}
