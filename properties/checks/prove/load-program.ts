import * as firmware from '../../../impl/nucleus/rig/firmware.js';
import * as sources from '../../../impl/nucleus/sources.js';
import { loadSymbolic } from './symbolic/load.js';

export type Program = typeof import('./program.js');

let loaded: Promise<Program> | undefined;

/** Once in a thread. The assembler and the linker are done before any number is symbolic, so they stay as they are. */
export function loadProgram(): Promise<Program> {
  const shared = { 'firmware.js': firmware, 'sources.js': sources };
  loaded ??= loadSymbolic<Program>(new URL('./program.js', import.meta.url), shared);
  return loaded;
}
