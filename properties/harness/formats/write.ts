// Files are replaced atomically, so that an interrupted command never leaves half of one.

import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { InputError } from '../../../model/vocabulary/index.js';
import { requireReplaceable } from './writable.js';

const REMEDY: string = 'Choose a place that you may write to.';

export function writeFile(file: string, content: string | Uint8Array): void {
  requireReplaceable(file, [], REMEDY);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileAtomic.sync(file, typeof content === 'string' ? content : Buffer.from(content));
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot be written (${code ?? message})`, REMEDY, { file });
  }
}
