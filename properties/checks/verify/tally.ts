// Counts what the agreed steps of many runs came across.

import { type CallName, type Status, zeroStatusCounts } from '../../../model/vocabulary/index.js';
import type { Move, Watcher } from '../../harness/lockstep/lockstep.js';
import { SITUATIONS, situationsAfter } from '../../sometimes/index.js';
import type { Coverage } from './result.js';

export class Tally {
  steps: number = 0;
  private readonly calls: ReturnType<typeof zeroStatusCounts> = zeroStatusCounts();
  private readonly situations: number[] = SITUATIONS.map(() => 0);

  /** One for each run, as it remembers the call that each task is in. */
  watcher(): Watcher {
    const lastCalls = new Map<string, CallName>();
    return (move: Move): void => {
      const { step, before, observation } = move;
      this.steps++;
      if (step.op === 'IT$SIGN') this.count(step.op, observation.sign as Status);
      else if (step.op !== 'tick' && before.running !== null) lastCalls.set(before.running, step.op);
      for (const { task, status } of observation.returns) this.count(lastCalls.get(task) as CallName, status);
      for (const { index, holds } of situationsAfter(step.op)) if (holds(move)) this.situations[index]++;
    };
  }

  coverage(): Pick<Coverage, 'calls' | 'sometimes'> {
    const sometimes = SITUATIONS.map((name: string, index: number) => [name, this.situations[index]]);
    return { calls: this.calls, sometimes: Object.fromEntries(sometimes) };
  }

  private count(call: CallName, status: Status): void {
    this.calls[call][status] = (this.calls[call][status] ?? 0) + 1;
  }
}
