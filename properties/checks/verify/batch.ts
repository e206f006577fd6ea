// A batch is a range of run numbers. Its result depends on the plan and the range alone, whoever runs it.

import {
  areTermesRules,
  type CallName,
  isInterruptSend,
  type Operation,
  type Scenario,
  type Status,
  zeroStatusCounts,
} from '../../../model/vocabulary/index.js';
import { type GenerationLimits, scenarioOfRun, scenarios } from '../../harness/generation/scenarios.js';
import type { Move, Watcher } from '../../harness/lockstep/lockstep.js';
import { verdicts } from '../../harness/lockstep/scenario-test.js';
import type { Failing } from '../../harness/shrinking/shrink.js';
import { situationsWithin } from '../../sometimes/index.js';
import type { Situation } from '../../sometimes/situation.js';
import { sumCoverage } from './coverage.js';
import { rulesWithin, statusesWithin, withinReach } from './reach.js';
import type { Coverage } from './result.js';
import type { KernelsUnderTest } from './subject.js';

export interface Plan extends GenerationLimits {
  readonly seed: number;
}

/** From `first` up to, but not including, `end`. */
export interface Batch {
  readonly first: number;
  readonly end: number;
}

export interface BatchResult {
  /** Fewer than the batch has if one failed, or if it was told to stop. */
  readonly runs: number;
  readonly steps: number;
  readonly coverage: Coverage;
  readonly failing?: Failing;
}

const LARGEST_BATCH: number = 200;

/** The first ones are small, so that the curve of coverage growth has its steep part. */
export function* batchesOf(first: number, end: number = Number.POSITIVE_INFINITY): Generator<Batch> {
  for (let next = first; next < end; ) {
    const batch = { first: next, end: Math.min(end, next + Math.min(LARGEST_BATCH, 1 + (next >> 1))) };
    yield batch;
    next = batch.end;
  }
}

export function* scenariosOf({ test }: KernelsUnderTest, plan: Plan, { first, end }: Batch): Generator<Scenario> {
  const arbitrary = scenarios(plan, !test.comparesStates);
  for (let run = first; run < end; run++) yield scenarioOfRun(arbitrary, plan.seed, run);
}

export async function runBatch(
  kernels: KernelsUnderTest,
  plan: Plan,
  { first, end }: Batch,
  shouldStop: () => boolean = (): boolean => false,
): Promise<BatchResult> {
  const subject = kernels.under(rulesWithin(plan));
  const { test } = subject;
  const tally = new Tally(plan);
  // Whatever ran before, such as a kept failure, is no part of this batch.
  subject.takeCoverage();
  const abandoned = new AbortController();
  let done = 0;
  let failing: Failing | undefined;
  const run = (scenario: Scenario): ReturnType<typeof test.run> =>
    test.run(scenario, { watch: tally.watcher(), onUndecided: () => tally.undecided++, signal: abandoned.signal });
  for await (const { case: scenario, failure } of verdicts(
    scenariosOf(subject, plan, { first, end }),
    test.window,
    run,
  )) {
    done++;
    failing = failure && { scenario, failure };
    if (failing !== undefined || shouldStop()) break;
  }
  abandoned.abort();
  const measured = subject.takeCoverage();
  const coverage = {
    ...(first === 0 ? sumCoverage(measured, subject.openingCoverage) : measured),
    ...(areTermesRules(rulesWithin(plan)) ? {} : { model: withinReach(measured.model, plan) }),
    ...tally.coverage(),
  };
  return { runs: done, steps: tally.steps, coverage, ...(failing && { failing }) };
}

interface Counted {
  readonly situation: Situation;
  hits: number;
}

/** Counts what the agreed steps of many runs came across. */
export class Tally {
  steps: number = 0;
  undecided: number = 0;
  private readonly calls: ReturnType<typeof zeroStatusCounts>;
  private readonly situations: readonly Counted[];
  private readonly situationsAfter: Map<Operation, Counted[]> = new Map();

  constructor(limits: GenerationLimits = {}) {
    this.calls = zeroStatusCounts((call: CallName) => statusesWithin(call, limits));
    this.situations = situationsWithin(limits).map((situation: Situation) => ({ situation, hits: 0 }));
    for (const counted of this.situations) {
      for (const op of counted.situation.after)
        this.situationsAfter.set(op, [...(this.situationsAfter.get(op) ?? []), counted]);
    }
  }

  /** One for each run, as it remembers the call that each task is in. */
  watcher(): Watcher {
    const lastCalls = new Map<string, CallName>();
    return (move: Move): void => {
      const { step, before, observation } = move;
      this.steps++;
      if (step.op === 'IT$SIGN' || isInterruptSend(step)) this.count(step.op, observation.sign as Status);
      else if (step.op !== 'tick' && before.running !== null) lastCalls.set(before.running, step.op);
      for (const { task, status } of observation.returns) this.count(lastCalls.get(task) as CallName, status);
      for (const counted of this.situationsAfter.get(step.op) ?? []) if (counted.situation.holds(move)) counted.hits++;
    };
  }

  coverage(): Pick<Coverage, 'calls' | 'sometimes' | 'undecided'> {
    const sometimes = this.situations.map(({ situation, hits }: Counted) => [situation.name, hits]);
    return {
      calls: this.calls,
      sometimes: Object.fromEntries(sometimes),
      ...(this.undecided > 0 && { undecided: this.undecided }),
    };
  }

  private count(call: CallName, status: Status): void {
    this.calls[call][status] = (this.calls[call][status] ?? 0) + 1;
  }
}
