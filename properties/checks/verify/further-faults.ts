// `--keep-going`: the search once more, with each scenario led round the faults that are known so far.

import type { Scenario } from '../../../model/vocabulary/index.js';
import type { Diagnosis } from '../../harness/explanation/diagnose.js';
import { evidenceOf } from '../../harness/explanation/evidence.js';
import { KnownFaults } from '../../harness/explanation/known-faults.js';
import { narrowed, shrinkOneFault } from '../../harness/explanation/shrink-one-fault.js';
import type { Counterexample } from '../../harness/lockstep/result.js';
import { verdicts } from '../../harness/lockstep/scenario-test.js';
import { costsRestart } from '../../harness/shrinking/candidates.js';
import type { Failing, ShrinkOptions } from '../../harness/shrinking/shrink.js';
import { counterexampleOf } from './counterexample.js';
import type { KeptGoing } from './result.js';
import type { KernelsUnderTest } from './subject.js';

export interface FurtherOptions extends ShrinkOptions {
  /** For the search; shrinking comes on top. */
  readonly seconds?: number;
  readonly onFailure?: (failing: Failing) => void;
}

/** Failures to shrink, whether or not they turn out to be new. */
const MOST_FAILURES: number = 40;
/** Crashes and hangs of known faults that the search failed to go round. */
const MOST_RESTARTS: number = 20;
/** Most of a shrinker's gain comes early, and here it runs many times. */
const EFFORT: number = 0.15;

export async function furtherFaults(
  subject: KernelsUnderTest,
  first: Diagnosis,
  scenarios: Iterator<Scenario>,
  options: FurtherOptions,
): Promise<KeptGoing & { readonly counterexamples: Counterexample[] }> {
  const { test } = subject;
  const { signal, seconds = Number.POSITIVE_INFINITY, effort = EFFORT } = options;
  const known = new KnownFaults();
  known.add(first);
  const counterexamples: Counterexample[] = [];
  let deadline = performance.now() + 1000 * seconds;
  let runs = 0;
  let restarts = 0;
  const reasonToStop = (): KeptGoing['stoppedBy'] | undefined => {
    if (signal?.aborted) return 'interrupt';
    if (known.size >= MOST_FAILURES || restarts >= MOST_RESTARTS) return 'faults';
    return performance.now() > deadline ? 'time' : undefined;
  };
  // Scenarios that have no verdict yet. After a fault they are sent again, led round that one too.
  const open: Scenario[] = [];
  function* unanswered(): Generator<Scenario> {
    yield* [...open];
    for (let next = scenarios.next(); !next.done; next = scenarios.next()) {
      open.push(next.value);
      yield next.value;
    }
  }
  const nextFailure = async (): Promise<Failing | undefined> => {
    let number = runs;
    function* ledRound(): Generator<Scenario | undefined> {
      for (const scenario of unanswered()) yield known.goRound(scenario, number++ % 2 === 0);
    }
    const run = async (scenario: Scenario | undefined): ReturnType<typeof test.run> => scenario && test.run(scenario);
    for await (const { case: scenario, failure } of verdicts(ledRound(), test.window, run)) {
      if (scenario && failure && !known.accountFor(evidenceOf(scenario, failure, test.comparesStates)))
        return { scenario, failure };
      if (failure && costsRestart(failure)) restarts++;
      open.shift();
      runs++;
      // A kernel in this process would else keep Ctrl-C from being seen while scenarios are skipped.
      if (scenario === undefined) await new Promise(setImmediate);
      if (reasonToStop()) break;
    }
    return undefined;
  };
  while (reasonToStop() === undefined) {
    const found = await nextFailure();
    await subject.adapter?.restart();
    if (found === undefined) break;
    const began = performance.now();
    options.onFailure?.(found);
    const within = narrowed(test, (evidence) => !known.accountFor(evidence));
    const shrunk = await shrinkOneFault(test, found, { ...options, effort }, within);
    if (known.add(shrunk.diagnosis)) counterexamples.push(counterexampleOf(subject, found, shrunk));
    deadline += performance.now() - began;
  }
  return { runs, stoppedBy: reasonToStop() ?? 'runs', counterexamples };
}
