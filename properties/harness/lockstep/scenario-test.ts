// Runs a scenario and gives its first failure. The search and the shrinker use this one interface, whether the kernel
// under test is in this process or behind an adapter.

import { TooManyStates } from '../../../model/explain.js';
import type { Kernel, Scenario } from '../../../model/vocabulary/index.js';
import { refuseIfLacking } from '../adapter/answer.js';
import type { Adapter, AdapterFailure } from '../adapter/client.js';
import { runLockstep, type Watcher } from './lockstep.js';
import type { Failure } from './result.js';
import { recordedKernel, withoutState } from './trace.js';

export interface RunOptions {
  readonly watch?: Watcher;
  /** Gives up on a silent adapter sooner, where a hang is expected and will be confirmed later. */
  readonly shortTimeout?: boolean;
  /** Once aborted, an answer that is still to come is not looked at, and so adds nothing to any count. */
  readonly signal?: AbortSignal;
  /** Is told if the rules allow too many states for a verdict. The run then gives no failure. */
  readonly onUndecided?: (error: TooManyStates) => void;
}

export interface ScenarioTest {
  /** How many scenarios may be started before the first has ended. More than one keeps an adapter busy. */
  readonly window: number;
  /** Comparing states makes the steps of a large system much slower. */
  readonly comparesStates: boolean;
  run(scenario: Scenario, options?: RunOptions): Promise<Failure | undefined>;
}

export const ADAPTER_NAME: string = 'adapter';

const ADAPTER_WINDOW: number = 48;
const SHORT_TIMEOUT_MS: number = 150;

export function kernelTest(kernels: readonly Kernel[]): ScenarioTest {
  return {
    window: 1,
    comparesStates: true,
    run: async (scenario: Scenario, options: RunOptions = {}): Promise<Failure | undefined> =>
      compare(kernels, scenario, options),
  };
}

function compare(
  kernels: readonly Kernel[],
  scenario: Scenario,
  { watch, onUndecided }: RunOptions,
): Failure | undefined {
  try {
    return runLockstep(kernels, scenario, watch);
  } catch (error) {
    if (!(error instanceof TooManyStates)) throw error;
    onUndecided?.(error);
    return undefined;
  }
}

export function adapterTest(oracle: Kernel, adapter: Adapter): ScenarioTest {
  return {
    window: ADAPTER_WINDOW,
    comparesStates: false,
    async run(
      { system, steps }: Scenario,
      { watch, shortTimeout, signal, onUndecided }: RunOptions = {},
    ): Promise<Failure | undefined> {
      const answer = await adapter.run({ system, steps }, shortTimeout ? { timeoutMs: SHORT_TIMEOUT_MS } : {});
      if (signal?.aborted) return undefined;
      if (!answer.ok) return describeAdapterFailure(answer.failure, steps.length);
      const kernels = [watch ? oracle : withoutState(oracle), recordedKernel(ADAPTER_NAME, answer.trace)];
      return compare(kernels, { system, steps }, { watch, onUndecided });
    },
  };
}

export function describeAdapterFailure(failure: AdapterFailure, steps: number): Failure {
  refuseIfLacking(failure, 'With --rules auto, verify asks first what the kernel has. --except leaves out a call.');
  const { kind, reason, stderr } = failure;
  return {
    kind: kind === 'crash' || kind === 'hang' ? kind : 'protocol',
    step: steps,
    blamed: [ADAPTER_NAME],
    message: `the adapter ${reason}`,
    ...(stderr !== '' && { stderr }),
  };
}

export interface Verdict<Case> {
  readonly case: Case;
  readonly failure: Failure | undefined;
}

/** Verdicts in the order of the cases, with up to `window` of them in flight. Stop reading to abandon the rest. */
export async function* verdicts<Case>(
  cases: Iterable<Case>,
  window: number,
  run: (item: Case) => Promise<Failure | undefined>,
): AsyncGenerator<Verdict<Case>> {
  const inFlight: Promise<Verdict<Case>>[] = [];
  for (const item of cases) {
    const verdict = run(item).then((failure: Failure | undefined) => ({ case: item, failure }));
    // A verdict that is never read must not end the process by rejecting.
    verdict.catch((): void => {});
    inFlight.push(verdict);
    if (inFlight.length >= window) yield await (inFlight.shift() as Promise<Verdict<Case>>);
  }
  for (const verdict of inFlight) yield await verdict;
}
