import * as firmware from '../../../impl/nucleus/rig/firmware.js';
import * as sources from '../../../impl/nucleus/sources.js';
import { programScript } from './program.prebuilt.js';
import { loadSymbolic } from './symbolic/load.js';

export type Program = typeof import('./program.js');

let loaded: Promise<Program> | undefined;

/** Once in a thread. */
export function loadProgram(): Promise<Program> {
  const shared = { 'firmware.js': firmware, 'sources.js': sources };
  loaded ??= programScript().then((script) => loadSymbolic<Program>(script, shared));
  return loaded;
}
