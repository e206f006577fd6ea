// Every way in which a step can go. The step is run once with the first option at each choice. Then the last choice
// that has another option takes it, and the step is run again, as an odometer counts: for a yield that is optional and
// then one of two tasks, the runs are [0], [1, 0] and [1, 1]. Runs that end in the same state count once.

import type { ClockContext } from '../../machines/chosen/clock.js';
import type { Choice } from '../../machines/chosen/messages.js';
import type { SchedulerContext } from '../../machines/chosen/scheduler.js';
import { ticksUntil } from '../../machines/clock.js';
import { CLOCK, type Report, type Request, SCHEDULER } from '../../machines/messages.js';
import {
  isInterruptSend,
  type KernelState,
  type Observation,
  type Step,
  type System,
  ticksIn,
} from '../../vocabulary/index.js';
import type { Cell } from '../cell.js';
import { observe, requestFor, SIGNALLED } from '../steps.js';
import { ABANDON, type Chooser, type ChosenNetwork } from './network.js';
import { viewChosen } from './view.js';

/** The options taken at boot, in a call or in one tick; or a number of ticks that were skipped. */
export type Move = readonly number[] | number;

/** The moves since boot, last first. */
interface Path {
  readonly move: Move;
  readonly before?: Path;
}

export interface Branch {
  readonly cells: readonly Cell[];
  /** Of the present step. */
  readonly reports: readonly Report[];
  readonly path?: Path;
}

export interface Limits {
  /** The most branches that are kept. */
  readonly branches: number;
  /** The most runs for one call or tick, over all branches. */
  readonly runs: number;
}

const BOOT: Request = { type: 'boot', to: SCHEDULER };

// Most steps have fewer choices than this. In the others, many orders of second tries meet in one state.
const CHOICES_BEFORE_MERGING: number = 3;

export function observationOf({ cells, reports }: Branch): Observation {
  return observe((cells[SCHEDULER].context as SchedulerContext).running, reports);
}

export function movesOf({ path }: Branch): Move[] {
  const moves: Move[] = [];
  for (let link = path; link !== undefined; link = link.before) moves.push(link.move);
  return moves.reverse();
}

/** One move: the boot if there is no step, and one tick of a step that has several. False if it was abandoned. */
export function makeMove(network: ChosenNetwork, step: Step | null, reports: Report[], choose?: Chooser): boolean {
  if (step === null) return network.send(BOOT, reports, choose);
  const done = network.send(requestFor(step), reports, choose);
  return done && (!isInterruptSend(step) || network.send(SIGNALLED, reports, choose));
}

export function skipTicks(network: ChosenNetwork, ticks: number): void {
  network.send({ type: 'skip', to: CLOCK, ticks }, []);
}

/** Works in the network's cells, and leaves them in no particular state. */
export class Brancher {
  /** Whether a limit has ever made it leave branches out. */
  truncated: boolean = false;

  constructor(
    private readonly system: System,
    private readonly network: ChosenNetwork,
    private readonly limits: Limits,
  ) {}

  stateOf({ cells }: Pick<Branch, 'cells'>): KernelState {
    return viewChosen(this.system, cells);
  }

  /** The distinct outcomes that `fits` accepts. Within a step of many ticks, it is asked only about the returns. */
  after(starts: readonly Branch[], step: Step | null, fits?: (branch: Branch, ended: boolean) => boolean): Branch[] {
    let branches = starts.map(({ cells, path }: Branch): Branch => ({ cells, reports: [], path }));
    const seen = new Map<string, number>();
    for (let left = step === null ? 1 : ticksIn(step) || 1; left > 0 && branches.length > 0; ) {
      left--;
      branches = this.afterMove(branches, step, fits && ((branch: Branch): boolean => fits(branch, left === 0)));
      if (left < 2) continue;
      // Once the branches are as they were but for the clock, whole rounds can be skipped, up to the next deadline.
      const key = branches.map((branch: Branch) => this.keyOf(branch)).join();
      const round = (seen.get(key) ?? left) - left;
      const quiet = branches.reduce((least: number, each: Branch) => Math.min(least, quietTicks(each)), left - 1);
      const skipped = round === 0 ? 0 : quiet - (quiet % round);
      if (skipped > 0) branches = branches.map((branch: Branch) => this.skip(branch, skipped));
      if (skipped > 0 || seen.size * key.length > MAX_REMEMBERED) seen.clear();
      left -= skipped;
      seen.set(key, left);
    }
    return branches;
  }

  private afterMove(starts: readonly Branch[], step: Step | null, fits?: (branch: Branch) => boolean): Branch[] {
    const found: Branch[] = [];
    const keys = new Set<string>();
    const junctions = new Set<string>();
    let runs = 0;
    for (const start of starts) {
      const taken: number[] = [];
      const counts: number[] = [];
      do {
        if (runs++ === this.limits.runs || found.length === this.limits.branches) {
          this.truncated = true;
          return found;
        }
        const branch = this.run(start, step, taken, counts, junctions);
        if (branch === undefined || fits?.(branch) === false) continue;
        // A single outcome, which is the usual case, needs no key.
        if (found.length === 1 && keys.size === 0) keys.add(this.keyOf(found[0]));
        if (found.length === 0 || isNew(keys, this.keyOf(branch))) found.push(branch);
      } while (advance(taken, counts));
    }
    return found;
  }

  /** Takes the given options, and then the first of each further choice, which it adds to them. */
  private run(
    start: Branch,
    step: Step | null,
    taken: number[],
    counts: number[],
    junctions: Set<string>,
  ): Branch | undefined {
    const cells = start.cells.slice();
    const reports = start.reports.slice();
    let made = 0;
    const choose = (options: Choice['options']): number => {
      if (made < taken.length) return taken[made++];
      const merges = made >= CHOICES_BEFORE_MERGING;
      if (merges && !isNew(junctions, this.keyOf({ cells, reports }) + JSON.stringify(options))) return ABANDON;
      counts.push(options.length);
      taken.push(0);
      return taken[made++];
    };
    this.network.cells = cells;
    if (!makeMove(this.network, step, reports, choose)) return undefined;
    return { cells, reports, path: { move: taken.slice(), before: start.path } };
  }

  private skip({ cells, reports, path }: Branch, ticks: number): Branch {
    this.network.cells = cells.slice();
    skipTicks(this.network, ticks);
    return { cells: this.network.cells, reports, path: { move: ticks, before: path } };
  }

  /** All branches of one step have the same clock, so it is left out. */
  private keyOf(branch: Branch): string {
    return JSON.stringify([{ ...this.stateOf(branch), clock: 0 }, branch.reports]);
  }
}

// Characters of keys. Past this, a round is too long to be worth finding.
const MAX_REMEMBERED: number = 50_000_000;

function isNew(keys: Set<string>, key: string): boolean {
  return keys.size < keys.add(key).size;
}

function advance(taken: number[], counts: number[]): boolean {
  while (taken.length > 0 && taken.at(-1) === (counts.at(-1) as number) - 1) {
    taken.pop();
    counts.pop();
  }
  if (taken.length > 0) taken[taken.length - 1]++;
  return taken.length > 0;
}

function quietTicks({ cells }: Branch): number {
  const clock = cells[CLOCK].context as ClockContext;
  return clock.timers.length === 0 ? Number.POSITIVE_INFINITY : ticksUntil(clock.timers[0].deadline, clock) - 1;
}
