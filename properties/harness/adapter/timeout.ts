// How long an adapter may stay silent before it is said to hang.

import { type Scenario, ticksIn } from '../../../model/vocabulary/index.js';

const BEAT_MS: number = 20;
const STEPS_PER_TIMEOUT: number = 2000;
const TICKS_PER_TIMEOUT: number = 65_536;

/** The timeout is for a short scenario; a long one gets more in proportion. */
export function allowanceFor({ steps }: Scenario, timeoutMs: number): number {
  let ticks = 0;
  for (const step of steps) ticks += ticksIn(step);
  return timeoutMs * (1 + steps.length / STEPS_PER_TIMEOUT + ticks / TICKS_PER_TIMEOUT);
}

/**
 * Like `setTimeout`, but time in which our own event loop was busy or stopped hardly counts, since the adapter may
 * have been waiting for us to read or write. Returns the function that cancels it.
 */
export function afterListening(milliseconds: number, expire: () => void): () => void {
  let listened = 0;
  let last = performance.now();
  const beat = setInterval((): void => {
    // Tested before this beat is added, so that input is polled once more after the time is up.
    if (listened >= milliseconds) {
      clearInterval(beat);
      expire();
    }
    const now = performance.now();
    listened += Math.min(now - last, 2 * BEAT_MS);
    last = now;
  }, BEAT_MS);
  return (): void => clearInterval(beat);
}
