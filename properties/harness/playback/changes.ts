import { sameState } from '../../../model/vocabulary/equality.js';
import type { KernelState } from '../../../model/vocabulary/index.js';
import type { Change, Path } from './result.js';

/** `tasks`, an index and a field: a task's wait or result changes as a whole. */
const DEEPEST = 3;

export function changesBetween(before: KernelState, after: KernelState): Change[] {
  const changes: Change[] = [];
  if (!sameState(before, after)) collect(before, after, [], changes);
  return changes;
}

function collect(before: unknown, after: unknown, at: Path, changes: Change[]): void {
  if (isQueue(before) && isQueue(after)) {
    changes.push(queueChange(before, after, at));
  } else if (at.length < DEEPEST && isComposite(before) && isComposite(after) && before.length === after.length) {
    for (const key of Array.isArray(before) ? before.keys() : Object.keys(before)) {
      if (!isEqual(before[key], after[key])) collect(before[key], after[key], [...at, key], changes);
    }
  } else {
    changes.push({ at, to: after ?? null });
  }
}

/** Node's own deep comparison takes most of a minute over 100,000 steps of 255 tasks. */
function isEqual(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isComposite(a) || !isComposite(b) || a.length !== b.length) return false;
  if (Array.isArray(a)) return a.every((item, index) => isEqual(item, b[index]));
  for (const key in a) if (!isEqual(a[key], b[key])) return false;
  // A result's value is the one key that may be absent.
  return a.value === b.value;
}

/** Most changes to a chain take from its head and add to its tail, which costs a name or two instead of 255. */
function queueChange(before: readonly string[], after: readonly string[], at: Path): Change {
  const drop = before.indexOf(after[0]);
  const keepsRest = drop >= 0 && before.every((name, index) => index < drop || name === after[index - drop]);
  return keepsRest ? { at, drop, append: after.slice(before.length - drop) } : { at, to: after };
}

function isQueue(value: unknown): value is readonly string[] {
  return Array.isArray(value) && (value.length === 0 || typeof value[0] === 'string');
}

function isComposite(value: unknown): value is Record<string | number, unknown> {
  return typeof value === 'object' && value !== null;
}
