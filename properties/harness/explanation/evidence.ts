// What a kernel did on one scenario, and whether a changed model does the same.

import { type Change, ChangeableModel, touches, type Visit } from '../../../model/changes/changeable.js';
import type { Sight } from '../../../model/explain.js';
import type { ModelInstance } from '../../../model/kernel.js';
import { sameObservation, sameState } from '../../../model/vocabulary/equality.js';
import type { KernelState, Observation, Scenario, Step } from '../../../model/vocabulary/index.js';
import { describeDisagreement } from '../lockstep/disagreement.js';
import type { Failure } from '../lockstep/result.js';

export interface Evidence {
  /** Up to the failure, if there is one. */
  readonly scenario: Scenario;
  readonly failure?: Failure;
  /** What the unchanged model shows at boot and after each step. The kernel showed the same, but for its failure. */
  readonly sights: readonly Sight[];
  readonly visits: ReadonlyMap<string, Visit>;
  /** How many events the model handled. */
  readonly events: number;
}

/** Whether a changed model does as the kernel did, as the unchanged model does where the kernel failed, or neither. */
export type Fit = 'fits' | 'misses' | 'contradicts';

type Snapshot = ReturnType<ModelInstance['save']>;

const MOST_STATES: number = 32;

let shared: ChangeableModel | undefined;

export function changeableModel(): ChangeableModel {
  shared ??= new ChangeableModel();
  return shared;
}

export function evidenceOf(
  { system, steps: all }: Scenario,
  failure: Failure | undefined,
  withStates: boolean,
): Evidence {
  const model = changeableModel();
  const steps = all.slice(0, failure?.step);
  const { value: sights, ...rest } = model.watching((): Sight[] => {
    const instance = model.boot(system, failure?.moves);
    const sight = (observation?: Observation): Sight => ({
      observation,
      state: withStates ? instance.state() : undefined,
    });
    return [sight(), ...steps.map((step: Step) => sight(instance.step(step)))];
  });
  return { scenario: { system, steps }, failure, sights, ...rest };
}

/** Only a difference from the model can be reproduced by a change to it. A crash cannot. */
export function isDifference({ kind, blamed }: Failure): boolean {
  return (kind === 'observation' || kind === 'state') && !blamed.includes('model');
}

export function fitOf(change: Change, evidence: Evidence): Fit {
  if (!touches(change, evidence.visits)) return evidence.failure ? 'misses' : 'fits';
  return runUnder(change, evidence).fit;
}

/** With the state in which the changed model ends, if it fits. */
export function runUnder(change: Change, evidence: Evidence): { fit: Fit; state?: () => KernelState } {
  const { scenario, failure, sights, events } = evidence;
  const { system, steps } = scenario;
  // No other rules than TERMES's have exchanges.
  if (change.rules && steps.some(({ op }: Step) => op.startsWith('IT'))) return { fit: failure ? 'misses' : 'fits' };
  const model = changeableModel();
  const run = (): ReturnType<typeof runUnder> => {
    const instance = model.boot(change.rules ? { ...system, exchanges: [] } : system);
    const stateOf = (snapshot: Snapshot): KernelState => {
      instance.restore(snapshot);
      const state = instance.state();
      return change.rules ? { ...state, exchanges: sights[0].state?.exchanges ?? [] } : state;
    };
    let outcomes: { snapshot: Snapshot; observation?: Observation }[] = instance
      .boots()
      .map((snapshot) => ({ snapshot }));
    for (const [number, { observation, state }] of sights.entries()) {
      const observes =
        (seen?: Observation) =>
        (each: (typeof outcomes)[number]): boolean =>
          !seen || sameObservation(each.observation as Observation, seen);
      const alike = outcomes.filter(observes(observation));
      const agreeing = alike.filter(({ snapshot }) => !state || sameState(stateOf(snapshot), state));
      if (number === steps.length && failure) {
        const fitting = failure.seen
          ? outcomes.find(observes(failure.seen))
          : alike.find(({ snapshot }) => differsAlike(failure, state as KernelState, stateOf(snapshot)));
        if (fitting) return { fit: 'fits', state: () => stateOf(fitting.snapshot) };
        return { fit: agreeing.length > 0 ? 'misses' : 'contradicts' };
      }
      if (agreeing.length === 0) return { fit: 'contradicts' };
      if (number === steps.length) break;
      const distinct =
        agreeing.length === 1
          ? agreeing
          : new Map(agreeing.map((each) => [JSON.stringify(stateOf(each.snapshot)), each])).values();
      outcomes = [...distinct].slice(0, MOST_STATES).flatMap(({ snapshot }) => {
        instance.restore(snapshot);
        return instance.successors(steps[number]);
      });
    }
    return { fit: 'fits' };
  };
  const allowance = (system.rules?.tieBreak === 'free' ? 100 : 8) * events + 500;
  return model.under(change, allowance, run) ?? { fit: 'contradicts' };
}

/** Of a kernel's state, a failure keeps the first difference only. */
function differsAlike({ difference, blamed }: Failure, right: KernelState, changed: KernelState): boolean {
  if (sameState(right, changed)) return false;
  const opinions = [right, changed].map((value: KernelState, index: number) => ({ kernel: `${index}`, value }));
  const own = describeDisagreement('state', 0, opinions).difference;
  const kernels = difference?.values.find(({ kernel }) => kernel === blamed[0]);
  return own?.path === difference?.path && own?.values[1].value === kernels?.value;
}
