// Spans of a list, to try leaving out.

export type Span = readonly [start: number, end: number];

/** The whole, then halves, quarters and so on down to single items, each size from the end backwards. */
export function* spans(length: number): Generator<Span> {
  for (let size = 2 ** Math.ceil(Math.log2(Math.max(1, length))); size >= 1; size /= 2) {
    // Short spans start at every place, as a pair of steps that undo each other may stand anywhere.
    const stride = size === 2 ? 1 : size;
    for (let end = length; end > 0; end -= stride) yield [Math.max(0, end - size), end];
  }
}

export function without<Item>(items: readonly Item[], [start, end]: Span): Item[] {
  return items.toSpliced(start, end - start);
}
