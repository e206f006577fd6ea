import { setImmediate } from 'node:timers/promises';
import type { Scenario } from '../../../../model/vocabulary/index.js';
import type { RunOptions, ScenarioTest } from '../../../harness/lockstep/scenario-test.js';
import type { Subject } from '../subject.js';

const SLICE_MS: number = 10;

/**
 * The same subject, but the event loop gets a turn between scenarios. The main thread works like any other, and must
 * still see Ctrl-C, feed the other threads and renew its locks.
 */
export function responsive(subject: Subject): Subject {
  const { judge } = subject;
  // An adapter's answers come through the event loop anyway.
  if (subject.adapter) return subject;
  let due = 0;
  const examine = async (scenario: Scenario, hearing?: RunOptions): ReturnType<ScenarioTest['examine']> => {
    if (performance.now() >= due) {
      await setImmediate();
      due = performance.now() + SLICE_MS;
    }
    return judge.examine(scenario, hearing);
  };
  return { ...subject, judge: { ...judge, examine } };
}
