import { availableParallelism } from 'node:os';
import type { Command } from 'commander';
import { loadNucleusSources } from '../../impl/nucleus/sources.js';
import { InputError } from '../../model/vocabulary/index.js';
import { type Progress, prove } from '../../properties/checks/prove/prove.js';
import { DEFAULT_TASKS, MOST_TASKS, type ProofSystem, proofSystems } from '../../properties/checks/prove/systems.js';
import { keep, keptFolder } from '../../properties/harness/formats/kept.js';
import { formatProgress, formatProve } from '../../reports/checks/prove/text.js';
import { type Ending, type Running, runCheck } from '../check.js';
import {
  commaList,
  integerBetween,
  nucleusOption,
  type OutputOptions,
  positiveSeconds,
  requireCompleteOption,
} from '../options.js';
import { wantsColor } from '../output.js';
import { ProgressLine } from '../progress-line.js';
import { kernelPart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';
import { workersOption } from './verify/campaign-options.js';
import { replayCommand } from './verify/subject-options.js';

interface Options extends OutputOptions {
  readonly nucleus?: string;
  readonly tasks: number;
  readonly only?: readonly string[];
  readonly time?: number;
  readonly workers?: number;
}

const NAMES: readonly string[] = proofSystems().map(({ name }) => name);

export const EXAMPLES: string = `
Systems: ${NAMES.join(', ')}.

Examples:
  termes prove                               our nucleus, in every system
  termes prove --nucleus my-nucleus          a copy with edits
  termes prove --only semaphores --tasks 3   one system, with more tasks`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Prove that the nucleus does what the model does, for all values and runs of any length.')
    .addOption(nucleusOption())
    .option(
      '--tasks <n>',
      'tasks in a system; from 2 up, those for queues have 3 or more',
      integerBetween(1, MOST_TASKS),
      DEFAULT_TASKS,
    )
    .option('--only <names>', 'prove only these systems', commaList)
    .option('--time <seconds>', 'stop after so long, with the proof unfinished', positiveSeconds)
    .addOption(Object.assign(workersOption(), { description: 'threads, each with one system (default: one a core)' }))
    .addOption(requireCompleteOption())
    .action((options: Options): Promise<void> => {
      const systems = chosenSystems(options);
      const { tasks, only, time } = options;
      const subject = [kernelPart(options, 'our nucleus')];
      const plan = { check: 'prove', subject, bounds: { tasks, only, time }, interruptible: true };
      return runCheck(terminal, options, plan, (running: Running) => run(terminal, systems, options, running));
    });
};

function chosenSystems({ tasks, only = NAMES }: Options): ProofSystem[] {
  const wanted = only.map((name) => name.trim().toLowerCase());
  const unknown = wanted.find((name) => !NAMES.includes(name));
  if (unknown === undefined) return proofSystems(tasks).filter(({ name }) => wanted.includes(name));
  throw new InputError(`there is no system '${unknown}' to prove`, `Give --only some of ${NAMES.join(', ')}.`);
}

async function run(terminal: Terminal, systems: ProofSystem[], options: Options, running: Running): Promise<Ending> {
  const { nucleus, time: seconds, workers = availableParallelism(), out } = options;
  const sources = nucleus === undefined ? undefined : loadNucleusSources(nucleus);
  const line = new ProgressLine(terminal.stderr);
  const onProgress = (progress: Progress): void => line.show((time) => formatProgress(progress, systems.length, time));
  const found = await prove(systems, { sources, workers, seconds, signal: running.signal, onProgress }).finally(() =>
    line.clear(),
  );
  const failing = found.counterexample;
  const file = failing && running.attempt((): string => keep(keptFolder(out), failing));
  const counterexample = failing && file ? { file, ...failing, replay: replayCommand(file, options) } : failing;
  const result = { ...found, ...(counterexample && { counterexample }) };
  return { result, text: (): string => formatProve(result, wantsColor(terminal)), cases: [file] };
}
