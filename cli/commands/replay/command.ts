import type { Command } from 'commander';
import { refuseOtherRules } from '../../../impl/nucleus/own-rules.js';
import type { Scenario } from '../../../model/vocabulary/index.js';
import { KERNEL_NAMES, type KernelName, kernelsFor } from '../../../properties/checks/verify/kernels.js';
import { releasedFinding } from '../../../properties/checks/verify/replay/released-finding.js';
import { replay } from '../../../properties/checks/verify/replay/replay.js';
import { askOnce } from '../../../properties/harness/adapter/ask-once.js';
import type { AdapterAnswer } from '../../../properties/harness/adapter/client.js';
import { readScenario } from '../../../properties/harness/formats/index.js';
import type { SavedRun } from '../../../properties/harness/playback/failures.js';
import type { Player } from '../../../properties/harness/playback/play.js';
import { formatReplay } from '../../../reports/checks/verify/replay-text.js';
import { counted } from '../../../reports/text/numbers.js';
import { type Ending, runCheck } from '../../check.js';
import { adapterOption, adapterSpec, adapterTimeoutOption, nucleusOption, type OutputOptions } from '../../options.js';
import { filePart, kernelPart } from '../../results/subject.js';
import { rulesParts } from '../../rules-option.js';
import { loadTargets, targetOption } from '../../target.js';
import { type DefineCommand, EXIT, type Terminal } from '../../terminal.js';
import { replayCommand, type SubjectOptions } from '../verify/subject-options.js';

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

/** A replay's ending, with the kernels that took part. */
export type Replayed = Ending & {
  readonly failure?: { readonly message: string };
  readonly players: readonly Player[];
  /** For the viewer: the likeliest broken rule, and a race as it was run, with the sources of its nucleus. */
  readonly shown?: {
    readonly rule?: string;
    readonly raced?: SavedRun;
    readonly sources?: Readonly<Record<string, string>>;
  };
};

async function run(file: string, options: Options, terminal: Terminal): Promise<void> {
  const scenario = readScenario(file);
  const { race } = scenario;
  const { target } = options;
  if (race || target === 'nucleus' || options.nucleus !== undefined) refuseOtherRules(scenario.system, { file });
  const subject = [
    kernelPart(options, race ? 'our nucleus' : 'our kernels'),
    ...rulesParts(scenario.system.rules),
    filePart('scenario', file),
  ];
  let page: string | undefined;
  await runCheck(terminal, options, { check: 'replay', subject, bounds: { target } }, async (): Promise<Ending> => {
    const { failure, players, shown, ...ending } = race
      ? (await import('./race.js')).replayWithRace(file, { ...scenario, race }, options)
      : await replaySteps(file, scenario, options);
    const publish = async (): Promise<void> => {
      const { writeScenarioPage } = await import('../report/scenario-page.js');
      page = await writeScenarioPage(options.out, {
        ...shown,
        title: file,
        scenario: { ...scenario, race: shown?.raced?.race ?? race },
        players,
        failure: failure?.message,
        replay: `${replayCommand(file, options)}${target ? ` --target ${target}` : ''}`,
      });
    };
    return {
      summary: failure ? `In the replay, ${failure.message}.` : `All ${counted(scenario.steps.length, 'step')} agreed.`,
      cases: failure ? [file] : [],
      latest: false,
      publish: options.html ? publish : undefined,
      ...ending,
    };
  });
  if (page !== undefined) (options.json ? terminal.stderr : terminal.stdout).write(`Viewer: ${page}\n`);
  else if (options.html && terminal.exitStatus === EXIT.held) terminal.exitStatus = EXIT.badInput;
}

async function replaySteps(file: string, scenario: Scenario, options: Options): Promise<Replayed> {
  const kernels = await loadTargets(chosenKernels(scenario, options), options.nucleus);
  const { result, solo, players } = replay(scenario, kernels, await askAdapter(scenario, options));
  if (result.ok && scenario.finding) {
    return (await import('./design.js')).showDesignFault(file, scenario, scenario.finding, { result, players });
  }
  const finding = result.ok ? await releasedFinding(scenario) : undefined;
  const text = (): string => formatReplay(scenario, result, solo, finding);
  if (finding === undefined) {
    const { explanation } = result;
    const summary = explanation && [explanation.sentence, `Likely broken: ${result.rules?.join(', ')}.`].join(' ');
    return {
      result,
      text,
      failure: explanation && { message: explanation.sentence.slice(0, -1) },
      players,
      shown: { rule: result.rules?.[0] },
      ...(summary && { summary }),
    };
  }
  const shown = { ...result, ok: false, finding };
  return { result: shown, text, failure: finding, players, cases: [], shows: file };
}

function chosenKernels(scenario: Scenario, { target, adapter, nucleus }: Options): readonly KernelName[] {
  if (target !== undefined) return [target];
  if (adapter !== undefined) return ['model'];
  return nucleus === undefined ? kernelsFor(scenario) : KERNEL_NAMES;
}

async function askAdapter(
  scenario: Scenario,
  { adapter: command, adapterTimeout }: Options,
): Promise<AdapterAnswer | undefined> {
  if (command === undefined) return undefined;
  return askOnce(adapterSpec(command, adapterTimeout), scenario);
}
