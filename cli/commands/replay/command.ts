import type { Command } from 'commander';
import type { Scenario } from '../../../model/vocabulary/index.js';
import { KERNEL_NAMES, type KernelName } from '../../../properties/checks/verify/kernels.js';
import { replay } from '../../../properties/checks/verify/replay/replay.js';
import { type AdapterAnswer, startAdapter } from '../../../properties/harness/adapter/client.js';
import { readScenario } from '../../../properties/harness/formats/index.js';
import type { Failure } from '../../../properties/harness/lockstep/result.js';
import type { Player } from '../../../properties/harness/playback/play.js';
import { formatReplay } from '../../../reports/checks/verify/replay-text.js';
import { adapterOption, adapterTimeoutOption, nucleusOption, type OutputOptions } from '../../options.js';
import { printResult } from '../../output.js';
import { loadTargets, targetOption } from '../../target.js';
import { type DefineCommand, EXIT, type Terminal } from '../../terminal.js';
import type { SubjectOptions } from '../verify/subject-options.js';

export interface Options extends OutputOptions, SubjectOptions {
  readonly target?: KernelName;
  readonly html?: boolean;
}

export const EXAMPLES: string = `
Examples:
  termes replay failure.json                        on the model, the reference kernel and the nucleus
  termes replay failure.json --adapter ./kernel     your kernel against the model
  termes replay failure.json --target nucleus --json
  termes replay failure.json --html                 also write a page that steps through it`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Run one scenario, compare the kernels after each step, and check its trace if it has one.')
    .argument('<file>', 'a scenario, in JSON or YAML')
    .addOption(targetOption('only this one of our kernels'))
    .addOption(adapterOption())
    .addOption(adapterTimeoutOption())
    .addOption(nucleusOption())
    .option('--html', 'write the scenario viewer, replay.html')
    .action((file: string, options: Options): Promise<void> => run(file, options, terminal));
};

async function run(file: string, options: Options, terminal: Terminal): Promise<void> {
  const scenario = readScenario(file);
  const { race } = scenario;
  const { failure, players } = race
    ? (await import('./race.js')).replayWithRace(terminal, file, { ...scenario, race }, options)
    : await replaySteps(terminal, scenario, options);
  if (failure) terminal.exitStatus = EXIT.fault;
  if (!options.html) return;
  const { writeScenarioPage } = await import('../report/scenario-page.js');
  const page = await writeScenarioPage(options.out, { title: file, scenario, players, failure: failure?.message });
  (options.json ? terminal.stderr : terminal.stdout).write(`Viewer: ${page}\n`);
}

async function replaySteps(
  terminal: Terminal,
  scenario: Scenario,
  options: Options,
): Promise<{ failure?: Failure; players: readonly Player[] }> {
  const kernels = await loadTargets(chosenKernels(options), options.nucleus);
  const { result, solo, players } = replay(scenario, kernels, await askAdapter(scenario, options));
  printResult(terminal, options, result, (): string => formatReplay(scenario, result, solo));
  return { failure: result.failure, players };
}

function chosenKernels({ target, adapter }: Options): readonly KernelName[] {
  if (target !== undefined) return [target];
  return adapter === undefined ? KERNEL_NAMES : ['model'];
}

async function askAdapter(
  scenario: Scenario,
  { adapter: command, adapterTimeout }: Options,
): Promise<AdapterAnswer | undefined> {
  if (command === undefined) return undefined;
  const adapter = startAdapter(command, { timeoutMs: adapterTimeout && 1000 * adapterTimeout });
  try {
    return await adapter.run(scenario);
  } finally {
    await adapter.close();
  }
}
