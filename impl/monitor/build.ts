// Links the resident monitor into a user's image.

import { fileURLToPath } from 'node:url';
import { readSources, type Sources } from '../../emulator/toolchain/text/files.js';
import { hashOf } from '../../emulator/toolchain/text/hash.js';
import { InputError } from '../../model/vocabulary/index.js';
import { type Build, type BuildRequest, buildImage, withComponent } from '../nucleus/build/build.js';
import { assembleNucleus } from '../nucleus/sources.js';
import { formatMonitorSymbols, parseSymbols, stampOf } from './symbols.js';

/** The task that `objects.mac` adds. */
export const MONITOR_TASK: string = 'MON_TASK';

/** What the sources go by in maps and messages, wherever the package is installed. */
export const MONITOR_FOLDER: string = '<monitor>';
const FILES: readonly string[] = ['line.asm', 'commands.asm', 'line.inc', 'objects.mac'];

export function monitorSources(): Sources {
  return readSources(fileURLToPath(new URL('./asm', import.meta.url)), FILES);
}

/** Throws an `InputError` for whatever is wrong with the request. */
export function buildWithMonitor(request: BuildRequest, sources: Sources = monitorSources()): Build {
  const texts = { ...sources, 'layout.inc': assembleNucleus(request.nucleus).sources['layout.inc'] };
  try {
    return stamped(buildImage(withComponent(request, MONITOR_FOLDER, texts)));
  } catch (error) {
    if (!(error instanceof InputError && error.reason.includes('more than 255 tasks'))) throw error;
    throw new InputError(`${error.reason}, counting the monitor's`, error.remedy, { file: request.system.file });
  }
}

function stamped(build: Build): Build {
  const { memory, description } = build;
  memory.set(stampOf(parseSymbols(formatMonitorSymbols(description), MONITOR_FOLDER)), description.symbols.MON_STAMP);
  return { ...build, description: { ...description, imageHash: hashOf(memory) } };
}
