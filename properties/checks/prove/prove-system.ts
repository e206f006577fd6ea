// Proves one system, or finds a scenario that fails on it. It takes and gives plain data, so that a thread can run it.

import { setImmediate } from 'node:timers/promises';
import { getHeapStatistics } from 'node:v8';
import type { NucleusSources } from '../../../impl/nucleus/sources.js';
import type { Scenario } from '../../../model/vocabulary/index.js';
import { kernelTest, type ScenarioTest } from '../../harness/lockstep/scenario-test.js';
import { loadKernel } from '../verify/kernels.js';
import { describeUnreached, failingScenario } from './counterexample.js';
import { type FailedEdge, Induction } from './induction.js';
import { loadProgram } from './load-program.js';
import type { Figures, Unreached } from './result.js';
import { Structures } from './structures.js';
import { BIT_ORDERS, Numbers } from './symbolic/numbers.js';
import { Exhausted, TooManyNodes } from './symbolic/stops.js';
import type { ProofSystem } from './systems.js';

export interface Finding extends Figures {
  /** For each instruction of the nucleus, whether some path ran it. */
  readonly ran: readonly boolean[];
  /** Why the induction was left unfinished, if it was. */
  readonly reason?: string;
  /** Whether that reason is the size of its diagrams. */
  readonly outgrown?: boolean;
  readonly scenario?: Scenario;
  readonly unreached?: Unreached;
}

/** Hears of the progress now and then, and gives a reason to stop if there is one. */
export type Overseer = (figures: Figures) => string | undefined;

const SLICE_MS = 50;
/** Of the heap's limit. */
const MOST_MEMORY = 0.75;
/** In one round, spread evenly over those so far. */
const TRIED_FAILURES = 8;
/** Variants of a scenario take seconds, so only the first few failures get them. */
const MOST_VARIED = 3;

export async function proveSystem(
  system: ProofSystem,
  sources: NucleusSources | undefined,
  oversee: Overseer = (): undefined => undefined,
): Promise<Finding> {
  const attempt = (order: readonly number[]): Promise<Finding> =>
    new Attempt(system, sources, oversee).run(new Numbers(order));
  const first = await attempt(BIT_ORDERS.words);
  if (!first.outgrown) return first;
  const second = await attempt(BIT_ORDERS.bytes);
  return first.unreached && !second.scenario ? first : second;
}

class Attempt {
  private induction!: Induction;
  private due: number = 0;
  private varied: number = 0;
  private test: ScenarioTest | undefined;
  private unreached: Unreached | undefined;

  constructor(
    private readonly system: ProofSystem,
    private readonly sources: NucleusSources | undefined,
    private readonly oversee: Overseer,
  ) {}

  async run(numbers: Numbers): Promise<Finding> {
    const { name, shape, calls } = this.system;
    const structures = new Structures(await loadProgram(), numbers, shape, this.sources);
    this.induction = new Induction(structures, calls);
    let ending: Pick<Finding, 'scenario' | 'reason' | 'outgrown'>;
    try {
      ending = { scenario: await this.search() };
    } catch (error) {
      if (!(error instanceof Exhausted)) throw error;
      ending = { reason: error.message, outgrown: error instanceof TooManyNodes };
    }
    // A step may have failed on some paths before it ran into a limit.
    const [first] = this.induction.failures;
    const unreached =
      this.unreached ?? (first && { system: name, step: first.start.step?.op ?? 'boot', message: first.message });
    const ran = structures.nucleus.coverage().instructions.map(({ runs }) => runs > 0);
    return { ...this.figures(), ran, ...ending, ...(!ending.scenario && { unreached }) };
  }

  /** The way to a failure may lead through structures that are not done yet, so it is sought again as they grow. */
  private async search(): Promise<Scenario | undefined> {
    const { induction } = this;
    for (let nextRound = 0; !induction.closed; ) {
      if (performance.now() >= this.due) await this.pause();
      induction.advance();
      if (induction.failures.length === 0 || (induction.done < nextRound && !induction.closed)) continue;
      nextRound = 4 * induction.done + 1;
      const scenario = await this.scenarioOf(induction.failures);
      if (scenario !== undefined) return scenario;
    }
    return undefined;
  }

  private async scenarioOf(failures: readonly FailedEdge[]): Promise<Scenario | undefined> {
    this.unreached ??= describeUnreached(this.system.name, this.induction, failures[0]);
    this.test ??= kernelTest([await loadKernel('model'), await loadKernel('nucleus', this.sources)]);
    const share = failures.length / TRIED_FAILURES;
    for (const failed of new Set(Array.from({ length: TRIED_FAILURES }, (_, at) => failures[Math.floor(at * share)]))) {
      await this.pause();
      const scenario = await failingScenario(this.induction, failed, this.test, this.varied++ < MOST_VARIED);
      if (scenario !== undefined) return scenario;
    }
    return undefined;
  }

  private async pause(): Promise<void> {
    await setImmediate();
    const heap = getHeapStatistics();
    const isShort = heap.used_heap_size > MOST_MEMORY * heap.heap_size_limit;
    const reason = isShort ? 'memory ran short' : this.oversee(this.figures());
    if (reason !== undefined) throw new Exhausted(reason);
    this.due = performance.now() + SLICE_MS;
  }

  private figures(): Figures {
    const { done: structures, proofs, paths } = this.induction;
    return { structures, proofs, paths };
  }
}
