// One scenario on chosen kernels, held against each other and against the trace that it came with.

import { isModelKernel } from '../../../../model/kernel.js';
import {
  type InspectableKernel,
  inEnvironment,
  type Kernel,
  KernelFault,
  leavesChoices,
  type Observation,
  type Scenario,
} from '../../../../model/vocabulary/index.js';
import type { AdapterAnswer } from '../../../harness/adapter/client.js';
import { explainAlone } from '../../../harness/explanation/explain.js';
import { modelAmong, pairWithModel } from '../../../harness/lockstep/following.js';
import { runLockstep } from '../../../harness/lockstep/lockstep.js';
import { type Explained, type Failure, withoutMoves } from '../../../harness/lockstep/result.js';
import { ADAPTER_NAME, describeAdapterFailure } from '../../../harness/lockstep/scenario-test.js';
import { recordedKernel } from '../../../harness/lockstep/trace.js';
import type { Player } from '../../../harness/playback/play.js';

const EXPECTED_NAME: string = 'expected';

export interface Replay {
  readonly result: ReplayResult;
  /** Of the first kernel. */
  readonly solo: Solo;
  /** All that took part, for the viewer. */
  readonly players: readonly Player[];
}

export function replay(scenario: Scenario, kernels: readonly InspectableKernel[], answer?: AdapterAnswer): Replay {
  const { explain, result, ...rest } = replayUnexplained(scenario, kernels, answer);
  return { result: { ...result, ...explain() }, ...rest };
}

/** Finding the broken rules takes far longer than the replay, so it is left to the caller to ask for. */
export function replayUnexplained(
  scenario: Scenario,
  kernels: readonly InspectableKernel[],
  answer?: AdapterAnswer,
): Replay & { explain(): Explained } {
  const expected = scenario.trace ? [recordedKernel(EXPECTED_NAME, scenario.trace)] : [];
  const adapter = answer?.ok ? [recordedKernel(ADAPTER_NAME, answer.trace)] : [];
  // The expected trace goes first, so that it wins a tied vote.
  const failure =
    answer?.ok === false
      ? describeAdapterFailure(answer.failure, scenario.steps.length)
      : runLockstep([...expected, ...kernels, ...adapter], scenario);
  const follows = leavesChoices(scenario.system) && isModelKernel(kernels[0]);
  const solo = runSolo(
    follows ? pairWithModel([...adapter, ...expected, ...kernels], scenario).model : kernels[0],
    scenario,
  );
  const adapterTrace = answer && (answer.ok ? answer.trace : []);
  const result: ReplayResult = {
    formatVersion: 1,
    ok: failure === undefined,
    kernels: [...kernels.map(({ name }: InspectableKernel): string => name), ...(answer ? [ADAPTER_NAME] : [])],
    expected: expected.length > 0,
    trace: adapterTrace ?? solo.trace,
    ...(failure && { failure: withoutMoves(failure) }),
  };
  const explain = (): Explained =>
    failure ? explanationOf(scenario, failure, [...adapter, ...kernels, ...expected]) : {};
  return { result, solo, players: [...kernels, ...adapter, ...expected], explain };
}

/** The vote may have gone against the model, but only a difference from the model can be put down to a rule. */
function explanationOf(scenario: Scenario, failure: Failure, parties: readonly Kernel[]): Explained {
  const others = failure.blamed.includes('model') ? parties.filter(({ name }: Kernel) => name !== 'model') : [];
  const against = others.map((kernel: Kernel) => runLockstep([modelAmong([]), kernel], scenario)).find(Boolean);
  return explainAlone(scenario, against ?? failure);
}

function runSolo(kernel: Kernel, { system, steps, environment }: Scenario): Solo {
  const trace: Observation[] = [];
  let booted = '';
  try {
    const instance = inEnvironment(kernel, environment).boot(system);
    booted = instance.state?.().running ?? '';
    for (const step of steps) trace.push(instance.step(step));
  } catch (error) {
    // The lockstep run has reported it, or something earlier.
    if (!(error instanceof KernelFault)) throw error;
  }
  return { kernel: kernel.name, booted, trace };
}

export interface ReplayResult extends Explained {
  readonly formatVersion: 1;
  readonly ok: boolean;
  readonly kernels: readonly string[];
  /** Whether the scenario came with a trace, which was then checked too. */
  readonly expected: boolean;
  /** The adapter's if there is one, else the first kernel's. Cut short where that one faults. */
  readonly trace: readonly Observation[];
  readonly failure?: Failure;
}

/** What one kernel did on its own, up to its fault if it had one. */
export interface Solo {
  readonly kernel: string;
  /** The task that runs after boot. */
  readonly booted: string;
  readonly trace: readonly Observation[];
}
