// Vector clocks. A thread is a task or an IT routine, and its clock has, for every thread, the last of that thread's
// stretches that it is known to come after. A thread begins a new stretch whenever it hands its clock on:
//
//   a writes N in its stretch 1, sends, and is in stretch 2.   b receives, and so has a: 1.
//   b may now touch N. It may not touch what a writes from here on, as 2 is more than 1.

export type Clock = Float64Array;

/** Makes `into` come after all that `from` comes after. */
export function join(into: Clock, from: Clock | undefined): void {
  if (from === undefined) return;
  for (let at = 0; at < into.length; at++) if (from[at] > into[at]) into[at] = from[at];
}

export class Thread {
  readonly clock: Clock;

  /** `task` is null for an IT routine. */
  constructor(
    readonly index: number,
    threads: number,
    readonly name: string,
    readonly task: string | null,
  ) {
    this.clock = new Float64Array(threads);
    this.clock[index] = 1;
  }

  acquire(clock: Clock | undefined): void {
    join(this.clock, clock);
  }

  /** Gives a clock that comes after all that the thread has done so far, and after `earlier`. */
  release(earlier?: Clock): Clock {
    const released = this.clock.slice();
    join(released, earlier);
    this.clock[this.index] += 1;
    return released;
  }
}
