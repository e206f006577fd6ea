// Events that overlap in time are linearizable if what the nucleus did is what the model does when it takes them one
// at a time, in some order. Here a tick and a signal arrive inside a call:
//
//   task t1   |------- SF$SEND -------|
//   timer          |-- tick --|
//   device             |- IT$SIGN -|
//
// Each of the six orders of these three may be the one. This file lists the orders, and comparison.ts says when the
// model's state fits the nucleus's. `races` keeps every order that fits (possible-states.ts); `run` takes the first.

import type { Step } from '../../../model/vocabulary/index.js';

/** A task's call, a tick or a signal. Only a call has a `task`. */
export interface SerialEvent {
  readonly step: Step;
  readonly task?: string;
  /** Signals with the same number are made one after another by one run of an IT routine. */
  readonly routine?: number;
}

/**
 * Lists each order once, and only as it is asked for, as there can be too many to hold. Events from one source cannot
 * overtake each other. The given order comes first, and the rest follow as in a dictionary: ticks 0 and 2 with a
 * signal 1 give 012, 021 and 102.
 */
export function* serialOrders<Event extends SerialEvent>(events: readonly Event[]): Generator<readonly Event[]> {
  yield events;
  const sources = events.map(sourceOf);
  for (let order = nextOrder([...events.keys()], sources); order !== undefined; order = nextOrder(order, sources)) {
    yield order.map((index: number): Event => events[index]);
  }
}

/** Finds the last place at which a higher-numbered event could have come, puts that one there, and sorts the rest. */
function nextOrder(order: readonly number[], sources: readonly string[]): number[] | undefined {
  const firstOfSource = new Map<string, number>();
  for (let at = order.length - 1; at >= 0; at--) {
    firstOfSource.set(sources[order[at]], order[at]);
    const next = Math.min(...[...firstOfSource.values()].filter((index: number) => index > order[at]));
    if (!Number.isFinite(next)) continue;
    const rest = order.slice(at).filter((index: number) => index !== next);
    return [...order.slice(0, at), next, ...rest.sort((a: number, b: number) => a - b)];
  }
  return undefined;
}

/** The sources are the timer, each task, each run of a routine, and else each exchange, whichever vector it is on. */
function sourceOf({ step, task, routine }: SerialEvent): string {
  if (routine !== undefined) return `routine ${routine}`;
  return step.op === 'IT$SIGN' ? `exchange ${step.exchange}` : task === undefined ? 'timer' : `task ${task}`;
}
