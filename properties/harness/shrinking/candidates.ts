// Tests candidate scenarios within a budget. The budget counts work, not time, so results repeat.

import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { leavesChoices, type Scenario, type Step, ticksIn } from '../../../model/vocabulary/index.js';
import type { Failure, FailureKind } from '../lockstep/result.js';
import { type ScenarioTest, verdicts } from '../lockstep/scenario-test.js';
import { objectCount } from './edit.js';
import { CandidateFilter, type Permitted } from './filter.js';

export interface Failing {
  readonly scenario: Scenario;
  readonly failure: Failure;
}

export interface Candidate {
  readonly scenario: Scenario;
}

export interface Constraints extends Permitted {
  /** Ends shrinking with the best scenario so far. */
  readonly signal?: AbortSignal;
}

/** In steps of a small system. These failures each cost the adapter a restart, and a hang its timeout too. */
const RESTART_COSTS: Partial<Record<FailureKind, number>> = { crash: 12_000, protocol: 12_000, hang: 50_000 };

const PAUSE_EVERY: number = 10_000;

export function costsRestart({ kind }: Failure): boolean {
  return kind in RESTART_COSTS;
}

export function cutAtFailure({ system, steps }: Scenario, failure: Failure): Failing {
  return { scenario: { system, steps: steps.slice(0, failure.step) }, failure };
}

export class CandidateTester extends CandidateFilter {
  spent: number = 0;
  private nextPause: number = 0;
  private readonly tried: Set<string> = new Set();

  constructor(
    private readonly test: ScenarioTest,
    private readonly original: Failing,
    private readonly constraints: Constraints,
  ) {
    super(original.scenario, constraints);
  }

  /** Lets every candidate be tried again. */
  forget(): void {
    this.tried.clear();
  }

  /** Yields the candidates that fail as the original did, cut at the failure, until `spent` reaches the limit. */
  async *failing<Item extends Candidate>(candidates: Iterable<Item>, limit: number): AsyncGenerator<[Failing, Item]> {
    // Where failures restart the adapter, candidates sent ahead would restart it for nothing.
    const window = costsRestart(this.original.failure) ? 1 : this.test.window;
    const run = ({ item }: { item: Item }): Promise<Failure | undefined> =>
      this.test.run(item.scenario, { shortTimeout: true });
    for await (const {
      case: { item, key },
      failure,
    } of verdicts(this.untried(candidates), window, run)) {
      if (this.spent >= this.nextPause) await this.pause();
      if (this.spent >= limit) return;
      // An identical candidate may have been in flight when this one was sent.
      if (this.tried.has(key)) continue;
      this.tried.add(key);
      this.spent += this.cost(item.scenario) + ((failure && RESTART_COSTS[failure.kind]) ?? 0);
      if (failure !== undefined && this.isAlike(failure)) yield [cutAtFailure(item.scenario, failure), item];
    }
  }

  /** Kernels in this process never give the event loop a turn, and without one an interrupt goes unnoticed. */
  private async pause(): Promise<void> {
    await setImmediate();
    if (this.constraints.signal?.aborted) this.spent = Number.POSITIVE_INFINITY;
    this.nextPause = this.spent + PAUSE_EVERY;
  }

  private *untried<Item extends Candidate>(candidates: Iterable<Item>): Generator<{ item: Item; key: string }> {
    for (const item of candidates) {
      if (!this.permits(item.scenario)) continue;
      const text = JSON.stringify(item.scenario);
      const key = text.length < 1000 ? text : createHash('sha1').update(text).digest('binary');
      if (!this.tried.has(key)) yield { item, key };
    }
  }

  private isAlike(failure: Failure): boolean {
    const original = this.original.failure;
    const sameKind = failure.kind === original.kind || !(costsRestart(failure) || costsRestart(original));
    return sameKind && failure.blamed.some((kernel: string) => original.blamed.includes(kernel));
  }

  private cost({ system, steps }: Scenario): number {
    const size = objectCount(system) + (system.priorities + system.table.length) / 8;
    const ticks = steps.reduce((sum: number, step: Step) => sum + ticksIn(step), 0);
    // Where the rules leave choices, the model follows several states, and more of them with each task.
    const states = leavesChoices(system) ? 1 + Math.min(system.tasks.length, 4) : 1;
    return states * (10 + 2 * size + steps.length * (1 + size / (this.test.comparesStates ? 8 : 64)) + ticks / 24);
  }
}
