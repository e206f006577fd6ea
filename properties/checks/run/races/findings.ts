// The races found, once for each variable and pair of source lines.

import type { Checker } from '../checker.js';
import { withPostMortem } from '../post-mortem.js';
import type { Place, Problem, Race, RaceAccess } from '../result.js';
import type { Past } from './history.js';
import type { Variables } from './variables.js';

export class Findings {
  /** The first race, with the CPU as it was when that was found. */
  problem: Problem | undefined;
  readonly races: Map<string, Race> = new Map();
  /** A race that recurs must cost little. */
  private readonly seen: Set<number> = new Set();
  private readonly places: Map<number, Place> = new Map();

  constructor(
    private readonly checker: Checker,
    private readonly variables: Variables,
  ) {}

  add(earlier: Past, later: Past): void {
    const { address } = later;
    const exact = (earlier.pc * 0x10000 + later.pc) * 0x10000 + address;
    if (this.seen.has(exact)) return;
    this.seen.add(exact);
    const { name, group, start } = this.variables.at(address);
    const [first, second] = [this.describe(earlier), this.describe(later)];
    const key = [group, ...[first, second].map(({ place }: RaceAccess): string => lineOf(place)).sort()].join(' ');
    if (this.races.has(key)) return;
    this.races.set(key, { variable: name, address, offset: address - start, first, second });
    const message = `${first.by} and ${second.by} race on ${name}`;
    const problem = { kind: 'data-race', message, task: second.task, place: second.place } as const;
    this.problem ??= withPostMortem(problem, this.checker.context.cpu, this.checker);
  }

  private describe({ thread, write, interruptsOff, pc }: Past): RaceAccess {
    const place = this.places.get(pc) ?? this.checker.context.program.place(pc);
    this.places.set(pc, place);
    return { by: thread.name, task: thread.task, write, interruptsOff, place };
  }
}

function lineOf({ file, line, statement, address }: Place): string {
  return file === undefined ? String(address) : `${file}:${line ?? statement}`;
}
