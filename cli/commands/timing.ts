import type { Command } from 'commander';
import { createNucleusKernel, loadNucleusSources } from '../../impl/nucleus/kernel.js';
import { checkTiming } from '../../properties/checks/timing/timing.js';
import { formatTiming, formatTimingFailure } from '../../reports/checks/timing/text.js';
import { type Ending, runCheck } from '../check.js';
import { nucleusOption, type OutputOptions, requireCompleteOption } from '../options.js';
import { kernelPart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';
import type { SubjectOptions } from './verify/subject-options.js';

export const EXAMPLES: string = `
Examples:
  termes timing                         size, T-states, worst cases and proven bounds of our nucleus
  termes timing --nucleus my-nucleus    the same for a copy with edits; exit status 1 if it breaks a bound`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Measure the nucleus, prove bounds on its T-states and stacks, and hold them against its limits.')
    .addOption(nucleusOption())
    .addOption(requireCompleteOption())
    .action(
      (options: OutputOptions & SubjectOptions): Promise<void> =>
        runCheck(terminal, options, { check: 'timing', subject: [kernelPart(options, 'our nucleus')] }, () =>
          time(options),
        ),
    );
};

function time(options: SubjectOptions): Ending {
  const sources = options.nucleus === undefined ? undefined : loadNucleusSources(options.nucleus);
  const result = checkTiming(createNucleusKernel({ sources }));
  if ('fault' in result)
    return { result, summary: `${result.fault}.`, text: (): string => formatTimingFailure(result) };
  return { result, text: (): string => formatTiming(result) };
}
