import type { Command } from 'commander';
import { createNucleusKernel, loadNucleusSources } from '../../impl/nucleus/kernel.js';
import { KernelFault } from '../../model/vocabulary/index.js';
import { measureTiming } from '../../properties/checks/timing/measure.js';
import { formatTiming } from '../../reports/checks/timing/text.js';
import { printable } from '../../reports/text/plain.js';
import { type Ending, runCheck } from '../check.js';
import { nucleusOption, type OutputOptions } from '../options.js';
import { kernelPart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';
import type { SubjectOptions } from './verify/subject-options.js';

export const EXAMPLES: string = `
Examples:
  termes timing                         size, T-states and worst cases of our nucleus
  termes timing --nucleus my-nucleus    the same for a copy with edits; exit status 1 if it breaks a bound`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Measure the size and the T-states of the nucleus, and hold them against its bounds.')
    .addOption(nucleusOption())
    .action(
      (options: OutputOptions & SubjectOptions): Promise<void> =>
        runCheck(terminal, options, { check: 'timing', subject: [kernelPart(options, 'our nucleus')] }, () =>
          time(options),
        ),
    );
};

function time(options: SubjectOptions): Ending {
  const sources = options.nucleus === undefined ? undefined : loadNucleusSources(options.nucleus);
  try {
    const result = measureTiming(createNucleusKernel({ sources }));
    return { result, text: (): string => formatTiming(result) };
  } catch (error) {
    if (!(error instanceof KernelFault)) throw error;
    const result = { formatVersion: 1, ok: false, fault: error.message };
    return { result, summary: `${error.message}.`, text: (): string => `FAIL: ${printable(error.message)}` };
  }
}
