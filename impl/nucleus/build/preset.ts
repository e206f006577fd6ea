// Moves what a program puts in RAM into the EPROM, from where preset.asm copies it at boot.

import { RAM_START } from '../../../emulator/board/layout.js';
import { assemble } from '../../../emulator/toolchain/assembler/assemble.js';
import type { Image } from '../../../emulator/toolchain/linker/image.js';
import type { ObjectModule } from '../../../emulator/toolchain/linker/module.js';
import { memoryReader, readSourceFile } from '../../../emulator/toolchain/text/files.js';
import { asset, withAssets } from './assets.js';

const BYTES_PER_LINE = 64;

/** `linkWith` must put the module that it is given after all other code, so that its size moves no address. */
export function linkWithPresets(linkWith: (last: ObjectModule) => Image): Image {
  const draft = linkWith(presetModule([]));
  const lines: string[] = [];
  for (const range of draft.ranges.filter(({ end }) => end > RAM_START)) {
    const start = Math.max(range.start, RAM_START);
    const bytes = draft.memory.subarray(start, range.end);
    lines.push(`DW ${bytes.length}, ${start}`);
    for (let at = 0; at < bytes.length; at += BYTES_PER_LINE)
      lines.push(`DB ${bytes.subarray(at, at + BYTES_PER_LINE)}`);
  }
  if (lines.length === 0) return draft;
  const image = linkWith(presetModule(lines));
  const ranges = image.ranges
    .filter(({ start }) => start < RAM_START)
    .map(({ start, end }) => ({ start, end: Math.min(end, RAM_START) }));
  return { ...image, memory: image.memory.fill(0xff, RAM_START), ranges };
}

function presetModule(lines: readonly string[]): ObjectModule {
  const read = memoryReader({ [asset('presets.inc')]: lines.join('\n') }, withAssets(readSourceFile));
  return assemble(asset('preset.asm'), read);
}
