import { fileURLToPath } from 'node:url';
import { RAM_START } from '../../emulator/board/index.js';
import { assemble } from '../../emulator/toolchain/assembler/assemble.js';
import { link } from '../../emulator/toolchain/linker/link.js';
import { readSourceFile } from '../../emulator/toolchain/text/files.js';

/** Puts the exerciser into a CPU's EPROM. */
export function withExerciser<T extends { readonly memory: Uint8Array; romSize: number }>(cpu: T): T {
  const file = fileURLToPath(new URL('./exerciser.asm', import.meta.url));
  cpu.memory.set(link([assemble(file, readSourceFile)], {}).memory.subarray(0, RAM_START));
  cpu.romSize = RAM_START;
  return cpu;
}
