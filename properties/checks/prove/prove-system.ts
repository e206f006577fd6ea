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
import { Exhausted } from './symbolic/stops.js';
import type { ProofSystem } from './systems.js';

export interface Finding extends Figures {
  /** For each instruction of the nucleus, whether some path ran it. */
  readonly ran: readonly boolean[];
  /** Why the induction was left unfinished, if no failure is the cause. */
  readonly reason?: string;
  readonly scenario?: Scenario;
  readonly unreached?: Unreached;
}

/** Hears of the progress now and then, and gives a reason to stop if there is one. */
export type Overseer = (figures: Figures) => string | undefined;

const SLICE_MS = 50;
/** Of the heap's limit. */
const MOST_MEMORY = 0.75;
/** Of the failures so far, so many of the first and of the last are tried in one round. */
const TRIED_FAILURES = 4;

export async function proveSystem(
  { name, shape, calls }: ProofSystem,
  sources: NucleusSources | undefined,
  oversee: Overseer = (): undefined => undefined,
): Promise<Finding> {
  const structures = new Structures(await loadProgram(), shape, sources);
  const induction = new Induction(structures, calls);
  const figures = (): Figures => ({ structures: induction.done, proofs: induction.proofs, paths: induction.paths });
  let due = 0;
  const pause = async (): Promise<void> => {
    await setImmediate();
    const heap = getHeapStatistics();
    const reason = heap.used_heap_size > MOST_MEMORY * heap.heap_size_limit ? 'memory ran short' : oversee(figures());
    if (reason !== undefined) throw new Exhausted(reason);
    due = performance.now() + SLICE_MS;
  };
  let [test, unreached, scenario, reason]: [ScenarioTest?, Unreached?, Scenario?, string?] = [];
  try {
    // The way to a failure may lead through structures that are not done yet, so it is sought again as they double.
    for (let nextRound = 0; !induction.closed && scenario === undefined; ) {
      if (performance.now() >= due) await pause();
      induction.advance();
      const { failures, done, closed } = induction;
      if (failures.length === 0 || (done < nextRound && !closed)) continue;
      nextRound = 2 * done + 1;
      unreached ??= describeUnreached(name, induction, failures[0]);
      test ??= kernelTest([await loadKernel('model'), await loadKernel('nucleus', sources)]);
      for (const failed of new Set<FailedEdge>([
        ...failures.slice(0, TRIED_FAILURES),
        ...failures.slice(-TRIED_FAILURES),
      ])) {
        await pause();
        scenario = await failingScenario(induction, failed, test);
        if (scenario !== undefined) break;
      }
    }
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    reason = error.message;
  }
  // A step may have failed on some paths before it ran into a limit.
  const [first] = induction.failures;
  unreached ??= first && { system: name, step: first.start.step?.op ?? 'boot', message: first.message };
  const ran = structures.nucleus.coverage().instructions.map(({ runs }) => runs > 0);
  return { ...figures(), ran, ...(scenario ? { scenario } : unreached ? { unreached } : { reason }) };
}
