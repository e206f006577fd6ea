// The proof for one system. It takes every path of boot, and then every path of every step from every structure at
// which some path has arrived, until none is new. If no path fails, the structures hold all that can ever happen.

import { type CallName, isTaskCall, type Step } from '../../../model/vocabulary/index.js';
import type { Arrival, Structure, Structures } from './structures.js';
import type { Condition, Path } from './symbolic/paths.js';
import { Exhausted } from './symbolic/stops.js';
import { symbolicSteps } from './variables.js';

/** A step from one case of a structure, or boot, which has neither `from` nor `step`. */
export interface Start {
  readonly from?: Structure;
  readonly step?: Step;
  readonly assumed: Condition;
}

/** One path, with just enough to run it again. */
export interface Edge {
  readonly start: Start;
  readonly choices: string;
}

export interface FailedEdge extends Edge {
  readonly message: string;
}

/** Far more than any step of our nucleus has. A nucleus gets there by taking an address from a 16-bit number. */
const MOST_PATHS = 20_000;
/** One fault often fails many paths of a step, and a few are enough to find a scenario for it. */
const MOST_FAILURES = 4;

export class Induction {
  /** By the index of a structure, the paths that arrive at it, those from nearer to boot first. */
  readonly arrivals: Edge[][] = [];
  readonly failures: FailedEdge[] = [];
  /** Steps from a structure that held on every path. */
  proofs: number = 0;
  paths: number = 0;
  /** The structures whose steps have all been taken. */
  done: number = 0;
  readonly steps: readonly Step[];
  private readonly untaken: Set<Step>;
  private booted: boolean = false;

  constructor(
    readonly structures: Structures,
    calls: readonly CallName[],
  ) {
    this.steps = symbolicSteps(structures.numbers, structures.system, calls);
    this.untaken = new Set(this.steps);
    const idle = calls.find((call) => !this.steps.some(({ op }) => op === call));
    if (idle !== undefined) throw new Error(`The proof would be vacuous: its system has no object for ${idle}.`);
  }

  get closed(): boolean {
    return this.booted && this.done === this.structures.all.length;
  }

  /** Takes boot, or every step from the next structure. */
  advance(): void {
    const { structures } = this;
    if (this.booted) this.expand(structures.all[this.done]);
    else if (!this.take({ assumed: structures.bootable })) this.bootAgain();
    this.booted = true;
    if (this.closed && this.failures.length === 0 && this.untaken.size > 0) {
      throw new Error(`The proof would be vacuous: it never came to ${[...this.untaken][0].op}.`);
    }
  }

  rerun({ start, choices }: Edge): Path<Arrival> {
    const path = this.structures.numbers.paths.follow(start.assumed, choices, () => this.run(start));
    if (start.from === undefined && path.result.failure !== undefined) this.bootAgain();
    return path;
  }

  /** A boot that fails leaves no rig to take steps on. */
  private bootAgain(): void {
    if (this.arrivals.length > 0) this.rerun(this.arrivals[0][0]);
  }

  private expand(from: Structure): void {
    const cases = this.structures.cases(from);
    // Some path has arrived here with values that passed the same tests.
    if (cases.length === 0) throw new Error('The proof would be vacuous: no values fit one of its structures.');
    // With no task running, a call is no step at all.
    const idles = this.structures.stateOf(from).running === null;
    for (const step of idles ? this.steps.filter((each) => !isTaskCall(each)) : this.steps) {
      const held = cases.map((assumed) => this.take({ from, step, assumed }));
      if (!held.includes(false)) this.proofs++;
      this.untaken.delete(step);
    }
    this.done++;
  }

  private take(start: Start): boolean {
    let [paths, failures] = [0, 0];
    for (const { result, choices } of this.structures.numbers.paths.all(start.assumed, () => this.run(start))) {
      this.paths++;
      if (result.failure === undefined) {
        this.arrivals[result.to.index] ??= [];
        this.arrivals[result.to.index].push({ start, choices });
      } else {
        this.failures.push({ start, choices, message: result.failure });
        if (++failures === MOST_FAILURES) break;
      }
      if (++paths > MOST_PATHS) throw new Exhausted(`${start.step?.op ?? 'boot'} has over ${MOST_PATHS} paths`);
    }
    return failures === 0;
  }

  private run({ from, step }: Start): Arrival {
    return from && step ? this.structures.step(from, step) : this.structures.boot();
  }
}
