// Turns a search's numbered state back into the abstract state that users know, and notices who reads a time in it.

import type { ModelInstance } from '../../../model/kernel.js';
import type { Cell } from '../../../model/runtime/cell.js';
import { type KernelState, type Step, type TaskState, type Wait, WORD_MAX } from '../../../model/vocabulary/index.js';
import { frozen } from '../../harness/lockstep/user-properties.js';
import type { NumberedModel } from './numbered-model.js';

export class StateViewer {
  /** Is set whenever a clock, a deadline or an absolute limit that the search has shifted is read. */
  hasReadTime: boolean = false;

  constructor(
    private readonly instance: ModelInstance,
    private readonly numbered: NumberedModel,
  ) {}

  /** `clock` is the real time, where the search's own clock stays at 0. */
  state(vector: ArrayLike<number>, clock: number): KernelState {
    const { instance, numbered } = this;
    instance.restore(instance.save().map((_: Cell, slot: number) => withoutOldDeadline(numbered.cell(vector[slot]))));
    const state = frozen(instance.state());
    if (!numbered.normalised) return state;
    const later = <Timed extends Wait>(wait: Timed): Timed =>
      wait.deadline === null ? wait : this.withTime(wait, 'deadline', wait.deadline + clock);
    const tasks = state.tasks.map((task: TaskState): TaskState => {
      const { wait, retry } = task;
      if (wait) return Object.freeze({ ...task, wait: later(wait) });
      return retry ? Object.freeze({ ...task, retry: later(retry) }) : task;
    });
    return this.withTime({ ...state, tasks: Object.freeze(tasks) }, 'clock', clock);
  }

  step(step: Step, clock: number): Step {
    return 'until' in step && this.numbered.normalised
      ? this.withTime(step, 'until', step.until + clock)
      : frozen(step);
  }

  private withTime<Value extends object>(value: Value, key: string, time: number): Value {
    const get = (): number => {
      this.hasReadTime = true;
      return time & WORD_MAX;
    };
    return Object.freeze(Object.defineProperty({ ...value }, key, { get }));
  }
}

/** A waiting task's cell keeps its view, deadline and all, but in a search one cell stands for waits with any deadline. */
function withoutOldDeadline(cell: Cell<{ readonly want?: unknown }>): Cell {
  return cell.context.want ? cell.withContext(cell.context) : cell;
}
