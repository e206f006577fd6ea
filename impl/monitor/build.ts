// Links the resident monitor into a user's image.

import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { memoryReader, readSourceFile } from '../../emulator/toolchain/text/files.js';
import { hashOf } from '../../emulator/toolchain/text/hash.js';
import { InputError } from '../../model/vocabulary/index.js';
import { type Build, type BuildRequest, buildImage } from '../nucleus/build/build.js';
import { assembleNucleus } from '../nucleus/sources.js';
import { formatMonitorSymbols, parseSymbols, stampOf } from './symbol-file.js';

/** Text by file name. */
export type MonitorSources = Readonly<Record<string, string>>;

/** The task that `objects.mac` adds. */
export const MONITOR_TASK: string = 'MON_TASK';

/** What the sources go by in maps and messages, wherever the package is installed. */
const FOLDER: string = '<monitor>';
const MODULES: readonly string[] = ['line.asm', 'commands.asm'];

export function monitorSources(): MonitorSources {
  const read = (name: string): string =>
    readSourceFile(fileURLToPath(new URL(`./asm/${name}`, import.meta.url))) as string;
  return Object.fromEntries([...MODULES, 'line.inc', 'objects.mac'].map((name: string) => [name, read(name)]));
}

/** Throws an `InputError` for whatever is wrong with the request. */
export function buildWithMonitor(request: BuildRequest, sources: MonitorSources = monitorSources()): Build {
  const texts = { ...sources, 'layout.inc': assembleNucleus(request.nucleus).sources['layout.inc'] };
  const files = Object.fromEntries(Object.entries(texts).map(([name, text]) => [join(FOLDER, name), text]));
  try {
    const build = buildImage({
      ...request,
      files: [...request.files, ...MODULES.map((name: string): string => join(FOLDER, name))],
      read: memoryReader(files, request.read ?? readSourceFile),
      additions: `${request.additions ?? ''}\n${sources['objects.mac']}`,
    });
    return stamped(build);
  } catch (error) {
    if (!(error instanceof InputError && error.reason.includes('more than 255 tasks'))) throw error;
    throw new InputError(`${error.reason}, counting the monitor's`, error.remedy, { file: request.system.file });
  }
}

function stamped(build: Build): Build {
  const { memory, description } = build;
  memory.set(stampOf(parseSymbols(formatMonitorSymbols(description), FOLDER)), description.symbols.MON_STAMP);
  return { ...build, description: { ...description, imageHash: hashOf(memory) } };
}
