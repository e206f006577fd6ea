import { randomInt } from 'node:crypto';
import type { Command } from 'commander';
import { editedNiceSources } from '../../impl/nice/build.js';
import { checkNice } from '../../properties/checks/nice/check.js';
import type { NiceResult } from '../../properties/checks/nice/result.js';
import { formatNice } from '../../reports/checks/nice/text.js';
import { type Ending, runCheck } from '../check.js';
import { termesCommand } from '../command-line.js';
import { integerBetween, type OutputOptions, seedOption } from '../options.js';
import { filePart, namedPart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';

interface Options extends OutputOptions {
  readonly seed?: number;
  readonly runs: number;
  readonly sources?: string;
}

export const EXAMPLES: string = `
Examples:
  termes nice                          200 trials with a new seed
  termes nice --seed 1 --runs 5000     a longer check that can be repeated
  termes nice --sources my-nice        a copy of NICE with edits; exit status 1 if it breaks a promise`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Check NICE, which sends messages between boards, against its statechart on a faulty bus.')
    .addOption(seedOption())
    .option('--runs <n>', 'random trials on boards, and as many on the statechart alone', integerBetween(1), 200)
    .option('--sources <dir>', "edited copies of NICE's sources, used in place of ours")
    .action((options: Options): Promise<void> => {
      const { seed = randomInt(2 ** 32), runs, sources } = options;
      const subject = [sources === undefined ? namedPart('our NICE') : filePart('NICE', sources)];
      return runCheck(terminal, options, { check: 'nice', subject, bounds: { seed, runs } }, (): Ending => {
        const result = check(seed, options);
        return { result, text: (): string => formatNice(result) };
      });
    });
};

function check(seed: number, { runs, sources }: Options): NiceResult {
  const result = checkNice({ seed, runs, sources: sources === undefined ? undefined : editedNiceSources(sources) });
  if (result.counterexample === undefined) return result;
  const edits = sources === undefined ? [] : ['--sources', sources];
  const replay = termesCommand(['nice', '--seed', `${seed}`, '--runs', `${runs}`, ...edits]);
  return { ...result, counterexample: { ...result.counterexample, replay } };
}
