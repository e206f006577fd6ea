// The model's statecharts and their hit counts as plain JSON, so that they can cross threads and be drawn.
// Ids start with the machine's name, and so are unique across machines.

import type { Scenario } from './scenario.js';

export interface ChartState {
  /** Such as `task.activity.running`; the root's id is the machine's name. */
  readonly id: string;
  /** The last part of the id. */
  readonly name: string;
  /** The children of a `parallel` state are its regions. */
  readonly kind: 'atomic' | 'compound' | 'parallel';
  readonly parent: string | null;
  /** Whether its compound parent starts here. */
  readonly initial: boolean;
  readonly entry: readonly string[];
  readonly exit: readonly string[];
  readonly description: string | null;
}

export interface ChartTransition {
  /** Such as `semaphore.contended: SF$SEND [wouldOverflow]`. */
  readonly id: string;
  readonly source: string;
  /** Null if the machine stays in the state it is in. */
  readonly target: string | null;
  readonly event: string;
  /** Transitions with one source and event are listed in the order in which their guards are tried. */
  readonly guard: string | null;
  readonly actions: readonly string[];
  /** The ids of the manual's rules that it carries, the main one first. Only in the charts of the kernel. */
  readonly rules?: readonly string[];
}

export interface ManualRule {
  /** Such as `semaphore.serve-after-timeout`. */
  readonly id: string;
  readonly text: string;
  /** The page of the manual that states it. */
  readonly page: string;
}

export interface Chart {
  readonly name: string;
  readonly description: string;
  /** The root first, and every state before its children. */
  readonly states: readonly ChartState[];
  readonly transitions: readonly ChartTransition[];
}

/** How often each state was entered and each transition taken, by id. What was missed is there with 0. */
export interface ModelCoverage {
  readonly states: Readonly<Record<string, number>>;
  readonly transitions: Readonly<Record<string, number>>;
}

/** For each transition, by id, a shortest scenario whose last step takes it (none, if booting does). */
export type TransitionScenarios = Readonly<Record<string, Scenario>>;

export function addCoverage(first: ModelCoverage, second: ModelCoverage): ModelCoverage {
  return {
    states: addHits(first.states, second.states),
    transitions: addHits(first.transitions, second.transitions),
  };
}

function addHits(first: ModelCoverage['states'], second: ModelCoverage['states']): ModelCoverage['states'] {
  const sum = { ...first };
  for (const [id, hits] of Object.entries(second)) sum[id] = (sum[id] ?? 0) + hits;
  return sum;
}
