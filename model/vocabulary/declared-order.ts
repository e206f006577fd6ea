import { WORD_MAX } from './limits.js';
import { leavesChoices } from './rules.js';
import type { KernelState, Lead } from './state.js';
import type { System } from './system.js';

const RANKS: WeakMap<System['tasks'], ReadonlyMap<string, number>> = new WeakMap();

/**
 * Under `tieBreak: free`, ready chains and equal deadlines have no order. This lists them, and the leads, as the tasks
 * were declared, so that states which mean the same are equal.
 */
export function inDeclaredOrder(system: System, state: KernelState): KernelState {
  if (!leavesChoices(system)) return state;
  const ranks = ranksOf(system.tasks);
  const rank = (task: string): number => ranks.get(task) ?? -1;
  const byRank = (one: string, other: string): number => rank(one) - rank(other);
  const ticksLeft = (task: string): number =>
    ((state.tasks[rank(task)]?.wait?.deadline ?? state.clock) - state.clock) & WORD_MAX;
  const { ready, timers, leads } = state;
  return {
    ...state,
    ready: ready.map((chain: readonly string[]) => sorted(chain, byRank)),
    timers: sorted(timers, (one: string, other: string) => ticksLeft(one) - ticksLeft(other) || byRank(one, other)),
    ...(leads && {
      leads: sorted(leads, (one: Lead, other: Lead) => byRank(one.task, other.task) || byRank(one.over, other.over)),
    }),
  };
}

function sorted<Item>(items: readonly Item[], compare: (one: Item, other: Item) => number): readonly Item[] {
  return items.length < 2 ? items : items.toSorted(compare);
}

function ranksOf(tasks: System['tasks']): ReadonlyMap<string, number> {
  const ranks = RANKS.get(tasks) ?? new Map(tasks.map(({ name }, index: number) => [name, index]));
  RANKS.set(tasks, ranks);
  return ranks;
}
