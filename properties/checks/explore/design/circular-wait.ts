// In part of a graph, nothing shows that a task can never be released while a bystander keeps finding new states. The
// programs can show it: if some tasks are blocked, and only they have calls that could release any of them, they stay so.

import type { StepFields } from '../../../../model/vocabulary/index.js';
import type { Graph } from '../graph.js';
import type { DesignSpace } from './design-space.js';

const RELEASING: readonly string[] = ['SF$SEND', 'SF$INIT', 'MB$SEND', 'TS$SUSP', 'TS$RESM'];

/** A function that gives the tasks which are blocked for good in a state. It may miss some, but never names another. */
export function circularWaits(
  { store }: Graph,
  { system, programs, numbered, facts }: DesignSpace,
): (state: number) => Set<string> {
  // By task or object, the tasks that have such a call for it.
  const helpers = new Map<string | null | undefined, string[]>();
  for (const { action, actor } of programs.places.filter((place) => RELEASING.includes(place.action.op))) {
    const { task, semaphore, mailbox } = action as StepFields;
    const target = task ?? semaphore ?? mailbox;
    helpers.set(target, [...(helpers.get(target) ?? []), actor.name]);
  }
  const slots = system.tasks.map(({ name }) => numbered.slotOf(name));
  return (state: number): Set<string> => {
    const blocked = slots
      .map((slot) => facts.task(store.get(state, slot)))
      .filter(({ suspended, want, timed }) => {
        if (suspended) return true;
        if (timed || (want?.kind !== 'semaphore' && want?.kind !== 'mailbox')) return false;
        // Units that are there could reach it when a waiter ahead leaves.
        return facts.count(store.get(state, numbered.slotOf(want.object as string))) === 0;
      });
    const left = new Set(blocked.map(({ name }) => name));
    const hasHelper = (target?: string | null): boolean =>
      helpers.get(target)?.some((name) => !left.has(name)) ?? false;
    for (let size = 0; size !== left.size; ) {
      size = left.size;
      for (const { name, suspended, want } of blocked) {
        if (hasHelper(name) || (!suspended && hasHelper(want?.object))) left.delete(name);
      }
    }
    return left;
  };
}
