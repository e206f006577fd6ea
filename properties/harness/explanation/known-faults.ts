// Faults that have been found, so that a search can go round them. A fault stands here as the change to the model that
// reproduces it, and a step is left out of a scenario if that change would make any difference to it, seen or not.
// What then still fails does so for another reason.

import { type Change, touches } from '../../../model/changes/changeable.js';
import type { ModelInstance } from '../../../model/kernel.js';
import { sameObservation, sameResult, sameState } from '../../../model/vocabulary/equality.js';
import {
  CALLS,
  type KernelState,
  type Observation,
  type Scenario,
  type Step,
} from '../../../model/vocabulary/index.js';
import type { Failure } from '../lockstep/result.js';
import type { Diagnosis, Suspect } from './diagnose.js';
import { changeableModel, type Evidence, isDifference } from './evidence.js';
import { anyGives } from './shrink-one-fault.js';

const usesExchange = ({ op }: Step): boolean => op !== 'tick' && CALLS[op].manager === 'interrupt';

export class KnownFaults {
  private readonly known: Diagnosis[] = [];

  get size(): number {
    return this.known.length;
  }

  /** Says whether it is a new fault. Another way to show an old one is gone round all the same. */
  add(diagnosis: Diagnosis): boolean {
    const isNew = !this.known.some((old: Diagnosis) => areOneFault(old, diagnosis));
    this.known.push(diagnosis);
    return isNew;
  }

  /** Whether a known fault has a part in the failure. */
  accountFor(evidence: Evidence): boolean {
    if (this.known.some(({ changes }: Diagnosis) => anyGives(changes.slice(0, 1), evidence))) return true;
    return this.goRound(evidence.scenario, true)?.steps.length !== evidence.scenario.steps.length;
  }

  /**
   * Nothing if a fault acts at boot. A change to other rules cannot be followed through the calls of exchanges, so
   * either those go, or the calls that showed it.
   */
  goRound(scenario: Scenario, keepsExchanges: boolean): Scenario | undefined {
    const { system } = scenario;
    const model = changeableModel();
    const ofRules = this.known.filter(({ changes }: Diagnosis) => changes[0]?.rules);
    const follows = ofRules.length > 0 && !(keepsExchanges && scenario.steps.some(usesExchange));
    const showed = ofRules.flatMap(({ evidence }: Diagnosis) => evidence.scenario.steps.map(({ op }: Step) => op));
    const isBarred = (step: Step): boolean =>
      follows ? usesExchange(step) : step.op !== 'tick' && showed.includes(step.op);
    const changes = this.known.flatMap(({ changes: [first] }: Diagnosis) =>
      first && (follows || !first.rules) ? [first] : [],
    );
    const transitions = this.known.flatMap(({ changes: { length }, transition }: Diagnosis) =>
      length > 0 ? [] : [transition],
    );

    const boot = model.watching(() => model.boot(system));
    const instance = boot.value;
    const others = new Map<Change, ModelInstance>();
    const isAlike = (change: Change, other: ModelInstance, state: KernelState): boolean =>
      sameState(state, change.rules ? { ...other.state(), exchanges: state.exchanges } : other.state());
    for (const change of changes.filter((each: Change) => touches(each, boot.visits))) {
      const other = model.under(change, 8 * boot.events, () =>
        model.boot(change.rules ? { ...system, exchanges: [] } : system),
      );
      if (other === undefined || !isAlike(change, other, instance.state())) return undefined;
      if (change.rules) others.set(change, other);
    }

    const steps = scenario.steps.filter((step: Step): boolean => {
      if (isBarred(step)) return false;
      const before = instance.save();
      const saved = [...others.values()].map((other: ModelInstance) => [other, other.save()] as const);
      const { value: observation, visits, events } = model.watching(() => instance.step(step));
      const touching = changes.filter((change: Change) => touches(change, visits));
      const after = instance.save();
      const state = touching.length > 0 ? instance.state() : undefined;
      const makesNoDifference = (change: Change): boolean | undefined => {
        const other = others.get(change) ?? instance;
        if (other === instance) instance.restore(before);
        const run = (): boolean =>
          sameObservation(other.step(step), observation) && isAlike(change, other, state as KernelState);
        return model.under(change, 8 * events + 100, run);
      };
      const stays = !transitions.some((id: string) => visits.get(id)?.taken) && touching.every(makesNoDifference);
      instance.restore(stays ? after : before);
      if (!stays) for (const [other, snapshot] of saved) other.restore(snapshot);
      return stays;
    });
    return { ...scenario, steps };
  }
}

/** What went wrong, whichever task or call it befell, such as `timeout` for `ok`. */
function symptomOf({ evidence: { failure, sights } }: Diagnosis): string {
  const [right, seen] = [sights.at(-1)?.observation, failure?.seen];
  if (right === undefined || seen === undefined)
    return `${failure?.kind} ${failure?.difference?.path.split('.').at(-1)}`;
  const only = (one: Observation, other: Observation): unknown[] => [
    ...one.returns
      .filter((own) => !other.returns.some((each) => each.task === own.task && sameResult(each, own)))
      .map(({ status }) => status),
    one.sign !== other.sign && one.sign,
    one.line !== other.line && one.line,
  ];
  return JSON.stringify([only(right, seen), only(seen, right)]);
}

/**
 * Two exact changes are two faults, unless they break one rule in one way: a kernel may do in one place what the model
 * does in two. Where either is only a guess, a shared rule is enough.
 */
function areOneFault(one: Diagnosis, other: Diagnosis): boolean {
  const [first, second] = [one, other].map(({ evidence }: Diagnosis) => evidence.failure as Failure);
  if (!isDifference(first) && first.kind === second.kind && first.message === second.message) {
    const lastOp = ({ evidence }: Diagnosis): string | undefined => evidence.scenario.steps.at(-1)?.op;
    return lastOp(one) === lastOp(other) || one.suspects[0]?.rule === other.suspects[0]?.rule;
  }
  const gives = (cause: Diagnosis, effect: Diagnosis): boolean =>
    cause.exact
      ? anyGives(cause.changes.slice(0, 1), effect.evidence)
      : cause.suspects.some(({ rule }: Suspect) => rule === effect.suspects[0]?.rule);
  const breakAlike = one.suspects[0].rule === other.suspects[0].rule && symptomOf(one) === symptomOf(other);
  return breakAlike || gives(one, other) || gives(other, one);
}
