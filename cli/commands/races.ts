import { randomInt } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { hashOf } from '../../emulator/toolchain/text/hash.js';
import { createNucleusKernel, loadNucleusSources, type NucleusKernel } from '../../impl/nucleus/kernel.js';
import type { Scenario } from '../../model/vocabulary/index.js';
import { checkRaces, DEFAULT_INJECTIONS } from '../../properties/checks/races/races.js';
import type { RaceCounterexample, RacesResult } from '../../properties/checks/races/result.js';
import { formatScenario } from '../../properties/harness/formats/index.js';
import { readKept } from '../../properties/harness/formats/kept.js';
import { writeFile } from '../../properties/harness/formats/write.js';
import { formatRaces } from '../../reports/checks/races/text.js';
import { grouped } from '../../reports/text/numbers.js';
import { type Ending, type Running, runCheck } from '../check.js';
import { integerBetween, nucleusOption, type OutputOptions, seedOption } from '../options.js';
import { wantsColor } from '../output.js';
import { ProgressLine } from '../progress-line.js';
import { filePart, kernelPart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';
import { workersOption } from './verify/campaign-options.js';
import { replayCommand } from './verify/subject-options.js';

interface SavingOptions extends OutputOptions {
  readonly nucleus?: string;
}

interface Options extends SavingOptions {
  readonly seed?: number;
  readonly injections: number;
  readonly workers?: number;
}

const KEPT_FOLDER: string = 'races';

export const EXAMPLES: string = `
Examples:
  termes races                                  our nucleus
  termes races --nucleus my-nucleus --seed 7    a copy with edits
  termes races --injections 100000              a quicker look
  termes replay termes-out/races/FILE.json --nucleus my-nucleus`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Raise a tick or an IT$SIGN at every instruction of the nucleus, and judge each outcome by the model.')
    .addOption(nucleusOption())
    .addOption(seedOption())
    .option('--injections <n>', 'make at least so many', integerBetween(1), DEFAULT_INJECTIONS)
    .addOption(Object.assign(workersOption(), { description: 'threads that search (default: one a core)' }))
    .action((options: Options): Promise<void> => {
      const { seed = randomInt(2 ** 32), injections } = options;
      const subject = [kernelPart(options, 'our nucleus')];
      const plan = { check: 'races', subject, bounds: { seed, injections }, interruptible: true };
      return runCheck(terminal, options, plan, (running: Running) => races(terminal, { ...options, seed }, running));
    });
};

async function races(terminal: Terminal, options: Options, running: Running): Promise<Ending> {
  const { seed, injections, out, workers = availableParallelism() } = options;
  const kernel = nucleusOf(options);
  const kept = readKept(join(out, KEPT_FOLDER));
  const progress = new ProgressLine(terminal.stderr);
  const onProgress = (made: number): void =>
    progress.show((): string => `${grouped(made)} of ${grouped(injections)} injections`);
  const found = await checkRaces(kernel, {
    seed,
    injections,
    workers,
    kept,
    signal: running.signal,
    onProgress,
  }).finally((): void => progress.clear());
  const retried = found.ok ? kept.filter(({ race }) => race).map(({ file }) => file) : [];
  return { ...ending(terminal, found, options, running), retried };
}

/** What `shrink` does with a scenario that has a race. */
export function shrinkWithRace(
  terminal: Terminal,
  file: string,
  scenario: Scenario,
  options: SavingOptions,
): Promise<void> {
  const subject = [kernelPart(options, 'our nucleus'), filePart('scenario', file)];
  const plan = { check: 'races', command: 'shrink', subject, interruptible: true };
  return runCheck(terminal, options, plan, async (running: Running): Promise<Ending> => {
    const { signal } = running;
    const result = await checkRaces(nucleusOf(options), { seed: 0, injections: 0, kept: [scenario], signal });
    if (!result.ok) return { ...ending(terminal, result, options, running), latest: false };
    const summary = 'The race does no harm wherever it was tried, so there is nothing to shrink.';
    return { result: { ok: true }, text: (): string => summary, summary, latest: false };
  });
}

function nucleusOf({ nucleus }: SavingOptions): NucleusKernel {
  return createNucleusKernel({ sources: nucleus === undefined ? undefined : loadNucleusSources(nucleus) });
}

function ending(terminal: Terminal, found: RacesResult, options: SavingOptions, { attempt }: Running): Ending {
  const failing = found.counterexample;
  const counterexample = failing && (attempt(() => saved(failing, options)) ?? failing);
  const result = { ...found, ...(counterexample && { counterexample }) };
  return {
    result,
    text: (): string => formatRaces(result, wantsColor(terminal)),
    // The listing is for the report; in a terminal or a pipe it would bury the rest.
    json: (): object => ({ ...result, coverage: undefined }),
    cases: [counterexample?.file],
  };
}

/** A failure at boot has no steps to replay. */
function saved(counterexample: RaceCounterexample, options: SavingOptions): RaceCounterexample {
  const { system, environment, steps, race, failure } = counterexample;
  if (steps.length === 0) return counterexample;
  const text = formatScenario({ description: `Found when ${failure.message}`, system, environment, steps, race });
  const file = join(options.out, KEPT_FOLDER, `${hashOf(text).slice(0, 10)}.json`);
  writeFile(file, text);
  return { file, ...counterexample, replay: replayCommand(file, options) };
}
