// Every way in which a step can go. The step is run once with the first option at each choice. Then the last choice
// that has another option takes it, and the step is run again, as an odometer counts: for a yield that is optional and
// then one of two tasks, the runs are [0], [1, 0] and [1, 1]. Runs that end in the same state count once.

import type { ClockContext } from '../../machines/chosen/clock.js';
import type { Choice } from '../../machines/chosen/messages.js';
import type { TaskContext } from '../../machines/chosen/task-setup.js';
import { ticksUntil } from '../../machines/clock.js';
import { CLOCK } from '../../machines/messages.js';
import { sameObservation, sameState } from '../../vocabulary/equality.js';
import {
  type KernelState,
  type Lead,
  type Observation,
  type Step,
  type System,
  ticksIn,
} from '../../vocabulary/index.js';
import { FIRST_TASK_SLOT } from '../boot.js';
import type { Cell } from '../cell.js';
import { type Branch, makeMove, observationOf, skipTicks } from './moves.js';
import { ABANDON, type ChosenNetwork } from './network.js';
import { viewChosen } from './view.js';

/** What a kernel showed after boot, or after a step. Its state must be in declared order. */
export interface Sight {
  readonly observation?: Observation;
  readonly state?: KernelState;
}

export interface Limits {
  /** The most branches that are kept. */
  readonly branches: number;
  /** About the most runs for one step, over all branches. */
  readonly runs: number;
}

// Most steps have fewer choices than this. In the others, many orders of second tries meet in one state.
const CHOICES_BEFORE_MERGING: number = 3;
const FEW_BRANCHES: number = 4;

/** Works in the network's cells, and leaves them in no particular state. */
export class Brancher {
  /** Whether a limit has ever made it leave branches out. */
  truncated: boolean = false;
  /** In the present step. */
  private runs: number = 0;
  private readonly numbers: WeakMap<object, number> = new WeakMap();
  private readonly texts: Map<string, number> = new Map();

  constructor(
    private readonly system: System,
    private readonly network: ChosenNetwork,
    private readonly limits: Limits,
  ) {}

  stateOf({ cells }: Pick<Branch, 'cells'>): KernelState {
    return viewChosen(this.system, cells);
  }

  /** The distinct outcomes, or those of them that fit what was seen. */
  after(starts: readonly Branch[], step: Step | null, sight?: Sight): Branch[] {
    let branches = starts.map(({ cells, path }: Branch): Branch => ({ cells, reports: [], path }));
    const seen = new Map<string, number>();
    this.runs = 0;
    for (let left = step === null ? 1 : ticksIn(step) || 1; left > 0 && branches.length > 0; ) {
      left--;
      branches = this.afterMove(branches, step, left === 0 ? sight : undefined);
      if (left > 0 && sight?.observation) branches = branches.filter((each) => beginsLike(each, sight));
      if (left < 2) continue;
      // Once the branches are as they were but for the clock, whole rounds can be skipped, up to the next deadline.
      const key = branches
        .map((branch: Branch) => this.keyOf(branch))
        .sort()
        .join();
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

  private afterMove(starts: readonly Branch[], step: Step | null, sight: Sight = {}): Branch[] {
    const found: Branch[] = [];
    const isDistinct = this.distinctness();
    const junctions = new Set<string>();
    // A step of many ticks that has used up its runs goes on with one branch, so that it ends in good time.
    const most = this.runs < this.limits.runs ? this.limits.branches : 1;
    const lastRun = this.runs + this.limits.runs;
    for (const start of starts) {
      const choices: number[][] = [];
      do {
        if (this.runs++ === lastRun || found.length === most) {
          this.truncated = true;
          return found;
        }
        const branch = this.run(start, step, choices, junctions, sight.observation);
        if (branch !== undefined && this.fits(branch, sight) && isDistinct(branch, found)) found.push(branch);
      } while (advance(choices));
    }
    return found;
  }

  private fits(branch: Branch, { observation, state }: Sight): boolean {
    if (observation && !sameObservation(observationOf(branch), observation)) return false;
    return state === undefined || sameState(this.stateOf(branch), state);
  }

  /** Says whether a branch is unlike all that were found. Most steps have one or two, which need no keys. */
  private distinctness(): (branch: Branch, found: readonly Branch[]) => boolean {
    let keys: Set<string> | undefined;
    return (branch: Branch, found: readonly Branch[]): boolean => {
      if (found.length === 0) return true;
      if (found.length < FEW_BRANCHES) {
        const sight = { observation: observationOf(branch), state: this.stateOf(branch) };
        return !found.some((other: Branch) => this.fits(other, sight));
      }
      keys ??= new Set(found.map((other: Branch) => this.keyOf(other)));
      return isNew(keys, this.keyOf(branch));
    };
  }

  /** `choices` has the options that are left at each choice so far, the one to take first. Further ones are added. */
  private run(
    start: Branch,
    step: Step | null,
    choices: number[][],
    junctions: Set<string>,
    seen?: Observation,
  ): Branch | undefined {
    const cells = start.cells.slice();
    const reports = start.reports.slice();
    const taken: number[] = [];
    const choose = (options: Choice['options']): number => {
      if (taken.length === choices.length) {
        const merges = taken.length >= CHOICES_BEFORE_MERGING;
        if (merges && !isNew(junctions, this.keyOf({ cells, reports }) + JSON.stringify(options))) return ABANDON;
        const open = options.flatMap((option, index: number) => (this.mayLeadTo(option, seen) ? [index] : []));
        if (open.length === 0) return ABANDON;
        choices.push(open);
      }
      const [index] = choices[taken.length];
      taken.push(index);
      return index;
    };
    this.network.cells = cells;
    if (!makeMove(this.network, step, reports, choose)) return undefined;
    return { cells, reports, path: { move: taken, before: start.path } };
  }

  /** A task that is started keeps the CPU to the end of the move, unless a second try fails. */
  private mayLeadTo(option: Choice['options'][number], seen: Observation | undefined): boolean {
    if (seen === undefined || option?.type !== 'choose' || option.task === seen.running) return true;
    return (this.network.cells[this.network.slotOf(option.task)].context as TaskContext).retry !== null;
  }

  private skip({ cells, reports, path }: Branch, ticks: number): Branch {
    this.network.cells = cells.slice();
    skipTicks(this.network, ticks);
    return { cells: this.network.cells, reports, path: { move: ticks, before: path } };
  }

  /** All branches of one step have the same clock, so it is left out. */
  private keyOf(branch: Branch): string {
    const { running, ready, timers, cursor, leads = [], mayYield } = this.stateOf(branch);
    // Branches share most of their cells, so the text of each is made once and stands for it by number.
    const objects = branch.cells.slice(FIRST_TASK_SLOT).map((cell: Cell) => this.numberOf(cell.view));
    const turns = leads.map(({ task, over, ticks }: Lead) => [
      this.network.slotOf(task),
      this.network.slotOf(over),
      ticks,
    ]);
    return JSON.stringify([running, ready, timers, cursor, mayYield, objects, turns, branch.reports]);
  }

  /** A segment has no view, as the mailboxes say where it is. */
  private numberOf(view: unknown): number {
    if (view === undefined) return -1;
    let number = this.numbers.get(view as object);
    if (number === undefined) {
      const text = JSON.stringify(view);
      number = this.texts.get(text) ?? this.texts.size;
      this.texts.set(text, number);
      this.numbers.set(view as object, number);
    }
    return number;
  }
}

// Characters of keys. Past this, a round is too long to be worth finding.
const MAX_REMEMBERED: number = 50_000_000;

function isNew(keys: Set<string>, key: string): boolean {
  return keys.size < keys.add(key).size;
}

function advance(choices: number[][]): boolean {
  while (choices.at(-1)?.length === 1) choices.pop();
  choices.at(-1)?.shift();
  return choices.length > 0;
}

/** Whether the returns so far, in a step of many ticks, are the first of those that were seen. */
function beginsLike(branch: Branch, { observation }: Sight): boolean {
  const { running, returns } = observationOf(branch);
  return sameObservation(
    { running, returns },
    { running, returns: observation?.returns.slice(0, returns.length) ?? [] },
  );
}

function quietTicks({ cells }: Branch): number {
  const clock = cells[CLOCK].context as ClockContext;
  return clock.timers.length === 0 ? Number.POSITIVE_INFINITY : ticksUntil(clock.timers[0].deadline, clock) - 1;
}
