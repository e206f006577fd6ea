import type { Image } from '../linker/image.js';
import { link } from '../linker/link.js';
import type { ObjectModule } from '../linker/module.js';
import { SourceError } from '../text/errors.js';
import { memoryReader } from '../text/files.js';
import { withWarnings } from '../text/warnings.js';
import { assemble } from './assemble.js';

/** In a `source` of one line, a `|` ends a line. */
export function moduleOf(source: string, file: string = 'a.asm', others: Record<string, string> = {}): ObjectModule {
  const text = source.includes('\n') ? source : source.replaceAll('|', '\n');
  return withWarnings(() => assemble(file, memoryReader({ ...others, [file]: text }))).result;
}

/** Hexadecimal digits, by start address. */
export function contentOf({ memory, ranges }: Pick<Image, 'memory' | 'ranges'>): Record<number, string> {
  return Object.fromEntries(
    ranges.map(({ start, end }) => [start, Buffer.from(memory.subarray(start, end)).toString('hex')]),
  );
}

export function bytesOf(source: string, others?: Record<string, string>): string {
  return Object.values(contentOf(link([moduleOf(source, 'a.asm', others)]))).join(' ');
}

/** The `SourceError` that `work` throws, if any. Any other error is passed on. */
export function refusal(work: () => unknown): SourceError | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof SourceError) return error;
    throw error;
  }
}
