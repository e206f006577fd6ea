import { setImmediate } from 'node:timers/promises';
import type { Scenario } from '../../../../model/vocabulary/index.js';
import type { RunOptions, ScenarioTest } from '../../../harness/lockstep/scenario-test.js';
import type { KernelsUnderTest } from '../subject.js';

const SLICE_MS: number = 10;

/**
 * The same subject, but the event loop gets a turn between scenarios. The main thread works like any other, and must
 * still see Ctrl-C, feed the other threads and renew its locks.
 */
export function responsive(subject: KernelsUnderTest): KernelsUnderTest {
  const { test } = subject;
  // An adapter's answers come through the event loop anyway.
  if (subject.adapter) return subject;
  let due = 0;
  const run = async (scenario: Scenario, options?: RunOptions): ReturnType<ScenarioTest['run']> => {
    if (performance.now() >= due) {
      await setImmediate();
      due = performance.now() + SLICE_MS;
    }
    return test.run(scenario, options);
  };
  return { ...subject, test: { ...test, run } };
}
