// The system of an image, which is either a system file or a source in the object macro language.

import { readSourceFile } from '../../../emulator/toolchain/text/files.js';
import type { BuildRequest } from '../../../impl/nucleus/build/build.js';
import { readDocument } from './document.js';
import type { Path } from './field-error.js';
import { readSystem } from './index.js';

export function systemToBuild(file: string): BuildRequest['system'] {
  if (isMacroSource(file)) return { file };
  const lineOf = (path: Path): number | undefined => {
    const document = readDocument(file);
    return document.lineOf('system' in Object(document.value) ? ['system', ...path] : path);
  };
  return { file, ...readSystem(file), lineOf };
}

function isMacroSource(file: string): boolean {
  if (/\.(ya?ml|json)$/i.test(file)) return false;
  return /\.(asm|mac)$/i.test(file) || /^[ \t]*ENDSYSTEM\b/im.test(readSourceFile(file) ?? '');
}
