import type { Call, Interrupt } from '../../checks/run/events.js';

export type Order = readonly (Call | Interrupt)[];

/** Every serial order of an episode's events, the likeliest first: the call early, and the interrupts as given. */
export function* serialOrders(call: Call | null, interrupts: readonly Interrupt[]): Generator<Order> {
  for (const order of rearrangements(interrupts)) {
    if (call === null) yield order;
    else for (let at = 0; at <= order.length; at++) yield (order as Order).toSpliced(at, 0, call);
  }
}

/** Ticks keep their order among themselves, and so do the signals on one exchange. */
function* rearrangements(interrupts: readonly Interrupt[]): Generator<readonly Interrupt[]> {
  yield interrupts;
  // Each other order first departs from the given one at some place, by bringing a later source forward.
  for (let at = interrupts.length - 2; at >= 0; at--) {
    const sources = new Set([sourceOf(interrupts[at])]);
    for (let later = at + 1; later < interrupts.length; later++) {
      if (sources.has(sourceOf(interrupts[later]))) continue;
      sources.add(sourceOf(interrupts[later]));
      const start = [...interrupts.slice(0, at), interrupts[later]];
      for (const rest of rearrangements(interrupts.toSpliced(later, 1).slice(at))) yield [...start, ...rest];
    }
  }
}

function sourceOf({ step }: Interrupt): string | null {
  return step.op === 'tick' ? null : step.exchange;
}
