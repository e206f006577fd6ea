// Field-by-field comparisons: a generic deep one would cost more than all the checks together.

import type { Result, Wait } from './index.js';

export function sameNames(one: readonly string[], other: readonly string[]): boolean {
  if (one.length !== other.length) return false;
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return true;
}

export function sameWait(one: Wait, other: Wait): boolean {
  return (
    one.kind === other.kind &&
    one.object === other.object &&
    one.units === other.units &&
    one.deadline === other.deadline
  );
}

export function sameResult(one: Result, other: Result): boolean {
  return one.status === other.status && one.value === other.value;
}
