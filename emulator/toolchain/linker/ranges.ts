import type { Range } from './module.js';

export function byStart(a: Range, b: Range): number {
  return a.start - b.start;
}

export function sizeOf({ start, end }: Range): number {
  return end - start;
}

export function totalSize(ranges: readonly Range[]): number {
  return ranges.reduce((sum, range) => sum + sizeOf(range), 0);
}

/** The same addresses as the fewest ranges, in order. */
export function mergeRanges(ranges: readonly Range[]): Range[] {
  const merged: Range[] = [];
  for (const { start, end } of ranges.toSorted(byStart)) {
    const last = merged.at(-1);
    if (last && start <= last.end) merged[merged.length - 1] = { start: last.start, end: Math.max(end, last.end) };
    else if (end > start) merged.push({ start, end });
  }
  return merged;
}
