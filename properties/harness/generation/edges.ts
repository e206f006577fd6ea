// Edge values: numbers at which a byte, a sign bit, a carry or the clock overflows.

import { WORD_MAX } from '../../../model/vocabulary/index.js';
import type { Random } from './random.js';

export const CLOCK_CYCLE: number = WORD_MAX + 1;
export const HALF_RANGE: number = CLOCK_CYCLE / 2;

export const EDGES: readonly number[] = [0, 1, 127, 128, 129, 254, 255, 256, 257, 32767, 32768, 32769, 65534, 65535];

export function wrap(value: number): number {
  return value & WORD_MAX;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

/** The value, or one short or one over. */
export function near(random: Random, value: number): number {
  return value + random.pick([-1, 0, 0, 1]);
}

export function edgeWord(random: Random): number {
  const roll = random.between(0, 9);
  if (roll < 6) return random.pick(EDGES);
  if (roll < 7) return wrap(near(random, 1 << random.between(2, 16)));
  if (roll < 8) return wrap(near(random, 256 * random.between(1, 255)));
  return random.between(0, roll < 9 ? 600 : WORD_MAX);
}
