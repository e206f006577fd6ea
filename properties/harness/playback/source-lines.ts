// Which source lines a kernel ran in a step, for a kernel that can tell.

import type { ExecutedLine, Kernel, KernelInstance, NucleusCoverage } from '../../../model/vocabulary/index.js';
import type { SourceLine } from './result.js';

/** Each line with how often it ran, in the order first reached. */
export type LinesRun = ReadonlyMap<SourceLine, number>;

interface ListedKernel extends Kernel {
  coverage(): NucleusCoverage;
}

interface TracedInstance extends KernelInstance {
  executed(): readonly ExecutedLine[];
}

/** A reader of the lines of the instance's last step. */
export function lineReader(kernel: Kernel, instance: KernelInstance): (() => LinesRun) | undefined {
  if (!('executed' in instance && 'coverage' in kernel)) return undefined;
  const { sources } = (kernel as ListedKernel).coverage();
  const listings = new Map(Object.keys(sources).map((file) => [file, listingOf(file, sources[file])]));
  return (): LinesRun => {
    const runs = new Map<ExecutedLine, number>();
    for (const instruction of (instance as TracedInstance).executed()) {
      runs.set(instruction, (runs.get(instruction) ?? 0) + 1);
    }
    // A macro's line ran as often as the busiest of its instructions.
    const lines = new Map<SourceLine, number>();
    for (const [{ file, line }, times] of runs) {
      const source = (listings.get(file) as SourceLine[])[line - 1];
      lines.set(source, Math.max(times, lines.get(source) ?? 0));
    }
    return lines;
  };
}

function listingOf(file: string, source: string): SourceLine[] {
  let label = '';
  return source.split(/\r?\n/).map((text, index) => {
    label = /^\s*([\w?@$]+):/.exec(text)?.[1] ?? label;
    return { file, line: index + 1, text, label };
  });
}
