import type { Route, SourceLine } from './result.js';
import type { LinesRun } from './source-lines.js';

/** Numbers each distinct thing in the order in which it is first seen. */
export class Numbering<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(private readonly keyOf: (item: Item) => string) {}

  numberOf(item: Item): number {
    const key = this.keyOf(item);
    if (!this.numbers.has(key)) this.numbers.set(key, this.items.push(item) - 1);
    return this.numbers.get(key) as number;
  }
}

export function routeOf(run: LinesRun, lines: Numbering<SourceLine>): Route {
  const route: [first: number, count: number, times: number][] = [];
  for (const [line, times] of run) {
    const number = lines.numberOf(line);
    const last = route.at(-1);
    if (last && last[0] + last[1] === number && last[2] === times) last[1]++;
    else route.push([number, 1, times]);
  }
  return route;
}
