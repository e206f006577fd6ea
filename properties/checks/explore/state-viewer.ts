// Turns a search's numbered state back into the abstract state that users know, and notices who reads a time in it.
// Where the search's clock stays at 0, further slots hold what it leaves out: the real clock, and for each task the
// deadline of a retry that is overdue, plus 1.

import type { ModelInstance } from '../../../model/kernel.js';
import { FIRST_TASK_SLOT } from '../../../model/runtime/boot.js';
import type { Cell } from '../../../model/runtime/cell.js';
import {
  type KernelState,
  type Step,
  type System,
  type TaskState,
  type Wait,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { frozen } from '../../harness/lockstep/user-properties.js';
import type { NumberedModel } from './numbered-model.js';

export class StateViewer {
  /** Is set whenever a clock, a deadline or an absolute limit that the search has shifted is read. */
  hasReadTime: boolean = false;

  constructor(
    private readonly instance: ModelInstance,
    private readonly numbered: NumberedModel,
    private readonly system: System,
    readonly clockSlot: number,
  ) {}

  withTimeSlots(initial: readonly number[]): number[] {
    return [...initial, this.system.clock, ...this.system.tasks.map(() => 0)];
  }

  /** Brings those slots up to date after a step. */
  keepTime(vector: Int32Array, ticks: number): void {
    const { numbered, clockSlot } = this;
    vector[clockSlot] = (vector[clockSlot] + ticks) & WORD_MAX;
    for (const task of this.system.tasks.keys()) {
      const { retry } = numbered.cell<Pick<TaskState, 'retry'>>(vector[FIRST_TASK_SLOT + task]).context;
      const slot = clockSlot + 1 + task;
      vector[slot] = retry?.due ? vector[slot] || vector[clockSlot] + 1 : 0;
    }
  }

  state(vector: ArrayLike<number>): KernelState {
    const { instance, numbered, clockSlot } = this;
    const clock = vector[clockSlot];
    instance.restore(instance.save().map((_: Cell, slot: number) => withoutOldDeadline(numbered.cell(vector[slot]))));
    const state = frozen(instance.state());
    if (!numbered.normalised) return state;
    const later = <Timed extends Wait>(wait: Timed): Timed =>
      wait.deadline === null ? wait : this.withTime(wait, 'deadline', wait.deadline + clock);
    const tasks = state.tasks.map((task: TaskState, index: number): TaskState => {
      const { wait, retry } = task;
      if (retry?.due)
        return Object.freeze({ ...task, retry: this.withTime(retry, 'deadline', vector[clockSlot + 1 + index] - 1) });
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
