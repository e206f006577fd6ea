import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { hashOf } from '../../../emulator/toolchain/text/hash.js';
import { createModelKernel } from '../../../model/kernel.js';
import { type Design, WORD_MAX } from '../../../model/vocabulary/index.js';
import { explore } from '../../../properties/checks/explore/explore.js';
import { hasPrograms } from '../../../properties/checks/explore/explore-system.js';
import { replayable } from '../../../properties/checks/explore/findings.js';
import type { Finding, Progress, SystemResult } from '../../../properties/checks/explore/result.js';
import { type KernelName, loadKernel } from '../../../properties/checks/verify/kernels.js';
import { formatScenario } from '../../../properties/harness/formats/index.js';
import { type SelectedRules, selectRules } from '../../../properties/harness/formats/rules-selection.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { formatExplore, formatProgress } from '../../../reports/checks/explore/text.js';
import { type Ending, type Running, runCheck } from '../../check.js';
import {
  integerBetween,
  nucleusOption,
  type OutputOptions,
  outOption,
  positiveSeconds,
  requireCompleteOption,
} from '../../options.js';
import { wantsColor } from '../../output.js';
import { ProgressLine } from '../../progress-line.js';
import { filePart, namedPart } from '../../results/subject.js';
import { type RulesOptions, rulesOption, rulesParts } from '../../rules-option.js';
import type { Terminal } from '../../terminal.js';
import { replayCommand } from '../verify/subject-options.js';
import { chosenKernels, notesOn, type ScopeOptions, subjectsFor } from './subjects.js';

interface Options extends OutputOptions, ScopeOptions, RulesOptions {
  readonly memory: number;
  readonly reduce: boolean;
  readonly workers?: number;
}

const SECONDS_FOR_A_FILE: number = 30;
const DEFAULT_MEGABYTES: number = 1800;
const MAX_WORKERS: number = 64;
// Each thread has kernels of its own, which take their share of --memory.
const MEGABYTES_PER_WORKER: number = 200;

export const EXAMPLES: string = `
Examples:
  termes explore                                   the built-in systems; takes minutes
  termes explore design.yaml                       a design whose tasks have programs
  termes explore design.yaml --rules freertos      the same question for another kernel
  termes explore system.yaml --only semaphore --units 1,3 --ticks 2
  termes explore system.yaml --model-only --time 300`;

export function define(command: Command, terminal: Terminal): void {
  const words = (text: string): string[] => text.split(',');
  const numbers = (text: string): number[] => [...new Set(words(text).map(integerBetween(0, WORD_MAX)))];
  command
    .description('Visit every reachable state of a system, within stated bounds.')
    .argument('[system]', 'a system file; without one, a built-in set of systems')
    .option('--states <n>', 'stop at so many states', integerBetween(1))
    .option('--time <seconds>', `stop after so long (default for a file: ${SECONDS_FOR_A_FILE})`, positiveSeconds)
    .option('--memory <megabytes>', 'stop when the process is this large', integerBetween(1), DEFAULT_MEGABYTES)
    .option('--only <names>', 'without programs: try only these calls, or those of these managers', words)
    .option('--except <names>', 'without programs: leave out these calls or managers', words)
    .option('--units <list>', 'without programs: the units to try (default: 0,1,2)', numbers)
    .option('--ticks <list>', 'without programs: the relative limits to try (default: 0,1,2)', numbers)
    .addOption(new Option('--model-only', 'do not run the reference kernel and the nucleus').conflicts('nucleus'))
    .option('--no-reduce', 'with programs: keep apart the states that differ only in the order of the ready tasks')
    .option('--workers <n>', 'threads that run the kernels (default: one a core)', integerBetween(1, MAX_WORKERS))
    .addOption(rulesOption())
    .addOption(nucleusOption())
    .addOption(requireCompleteOption())
    .addOption(outOption())
    .action((file: string | undefined, options: Options): Promise<void> => {
      const { states, time, only, except, units, ticks } = options;
      const design = file === undefined ? namedPart('the built-in systems') : filePart('design', file);
      const selected = options.rules === undefined ? undefined : selectRules(options.rules);
      const nucleus = options.nucleus === undefined ? [] : [filePart('nucleus', options.nucleus)];
      const subject = [design, ...rulesParts(selected?.rules), ...nucleus];
      const bounds = {
        states,
        time,
        only,
        except,
        units,
        ticks,
        'model-only': options.modelOnly,
        'no-reduce': !options.reduce || undefined,
      };
      const plan = { check: 'explore', subject, bounds, interruptible: true };
      return runCheck(terminal, options, plan, (running: Running) => run(terminal, file, options, selected, running));
    });
}

async function run(
  terminal: Terminal,
  file: string | undefined,
  options: Options,
  selected: SelectedRules | undefined,
  { attempt, signal }: Running,
): Promise<Ending> {
  const started = performance.now();
  const model = createModelKernel();
  const subjects = subjectsFor(file, options, selected, model);
  const [first] = subjects;
  const design = hasPrograms(first) ? first.design : undefined;
  const names = chosenKernels(options, first);
  const sources =
    options.nucleus === undefined
      ? undefined
      : (await import('../../../impl/nucleus/kernel.js')).loadNucleusSources(options.nucleus);
  const implementations = await Promise.all(names.slice(1).map((name: KernelName) => loadKernel(name, sources)));
  const count = options.workers ?? Math.min(availableParallelism(), Math.ceil(options.memory / MEGABYTES_PER_WORKER));
  const seconds = options.time ?? (file === undefined ? undefined : SECONDS_FOR_A_FILE);
  const limits = { states: options.states, seconds, megabytes: options.memory };
  const line = new ProgressLine(terminal.stderr);
  const found = await explore(subjects, [model, ...implementations], limits, {
    onProgress: (progress: Progress) => line.show(() => formatProgress(progress)),
    reduce: options.reduce ? undefined : false,
    workers: { count, kernels: names, sources },
    started,
    signal,
  });
  line.clear();
  const systems = found.systems.map((each: SystemResult) => ({
    ...each,
    findings: each.findings.map((finding: Finding) => attempt(() => saved(finding, design, options)) ?? finding),
  }));
  const notes = notesOn(first, options, selected);
  const result = {
    ...found,
    systems,
    narrowed: file !== undefined && subjects.length > 1,
    notes,
    rules: first.system.rules,
  };
  const cases = systems.flatMap(({ findings }) => findings.map((finding: Finding) => finding.file));
  return { result, cases, text: () => formatExplore(result, wantsColor(terminal)) };
}

/** Named by content, so that one run's scenario never takes the place of another's. */
function saved(finding: Finding, design: Design | undefined, options: Options): Finding {
  const text = formatScenario(replayable(finding, design));
  const digest = hashOf(text).slice(0, 8);
  const file = join(options.out, 'explore', `${finding.kind}-${digest}.json`);
  writeFile(file, text);
  return { ...finding, file, replay: replayCommand(file, options) };
}
