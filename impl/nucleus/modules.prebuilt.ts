import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { assemble } from '../../emulator/toolchain/assembler/assemble.js';
import { type PlainModule, toPlainModule } from '../../emulator/toolchain/linker/module.js';
import { memoryReader, readSources, type Sources } from '../../emulator/toolchain/text/files.js';

const CORE: readonly string[] = ['vectors', 'scheduler', 'lock', 'chain', 'time', 'wait', 'wboot'];
const MANAGERS: readonly string[] = ['task', 'semaphore', 'mailbox', 'interrupt', 'signal'];

export function assembleOwnNucleus(): { sources: Sources; core: PlainModule[]; managers: PlainModule[] } {
  const folder = fileURLToPath(new URL('./asm', import.meta.url));
  const files = readdirSync(folder).filter((file: string): boolean => /\.(asm|inc)$/.test(file));
  const sources = readSources(folder, files.sort());
  const module = (name: string): PlainModule => toPlainModule(assemble(`${name}.asm`, memoryReader(sources)));
  return { sources, core: CORE.map(module), managers: MANAGERS.map(module) };
}
