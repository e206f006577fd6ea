// What each task waits for, and the result that it has yet to see.

import { hex } from '../../../emulator/cpu/index.js';
import { type Result, STATUSES, type TaskState, type Wait, type WaitKind } from '../../../model/vocabulary/index.js';
import { corrupt, type Ram } from './ram.js';

type Target = Pick<Wait, 'kind' | 'object'>;

const SLEEP: Target = { kind: 'sleep', object: null };
const RESULTS: readonly Result[] = STATUSES.map((status: Result['status']): Result => ({ status }));

export class TaskReader {
  /** By the value of TASK_OBJECT. */
  private readonly targets: Map<number, Target> = new Map();
  private readonly segments: ReadonlyMap<number, string>;

  constructor(private readonly ram: Ram) {
    const { system, layout } = ram;
    const add = (kind: WaitKind, objects: readonly { name: string }[], field: number): void => {
      for (const [address, object] of ram.namesBy(objects, field)) this.targets.set(address, { kind, object });
    };
    add('semaphore', system.semaphores, layout.SEMAPHORE_WAITERS);
    add('mailbox', system.mailboxes, layout.MAILBOX_WAITERS);
    add('connection', system.exchanges, layout.EXCHANGE_WAITERS);
    add('position', system.exchanges, 0);
    this.segments = ram.namesBy(system.segments);
  }

  all(): TaskState[] {
    const { memory, layout, system } = this.ram;
    const tasks: TaskState[] = new Array(system.tasks.length);
    for (let task = 1; task <= tasks.length; task++) {
      const state = memory[layout.TASK_STATE + task];
      const waiting = (state & layout.IS_WAITING) !== 0;
      tasks[task - 1] = {
        name: system.tasks[task - 1].name,
        priority: memory[layout.TASK_PRIORITY + task],
        suspended: (state & layout.IS_SUSPENDED) !== 0,
        wait: waiting ? this.wait(task, state) : null,
        result: waiting || task === memory[layout.RUNNING] ? null : this.result(task),
      };
    }
    return tasks;
  }

  private wait(task: number, state: number): Wait {
    const { ram } = this;
    const { layout } = ram;
    const timed = (state & layout.IS_TIMED) !== 0;
    const address = ram.split(layout.TASK_OBJECT_LO, layout.TASK_OBJECT_HI, task);
    const target = timed && (state & layout.IS_QUEUED) === 0 ? SLEEP : this.targets.get(address);
    if (target === undefined) throw corrupt(`task ${ram.taskName(task)} waits on ${hex(address)}, which is no object`);
    return {
      kind: target.kind,
      object: target.object,
      units: target.kind === 'semaphore' ? ram.split(layout.TASK_VALUE_LO, layout.TASK_VALUE_HI, task) : null,
      deadline: timed ? ram.split(layout.TASK_DEADLINE_LO, layout.TASK_DEADLINE_HI, task) : null,
    };
  }

  /** A task has a result to see if it will go on at the code that fetches one. */
  private result(task: number): Result | null {
    const { ram } = this;
    const { layout } = ram;
    const frame = ram.split(layout.TASK_SP_LO, layout.TASK_SP_HI, task);
    if (ram.word((frame + layout.FRAME_PC) & 0xffff) !== layout.LK_RESULT) return null;
    const value = ram.split(layout.TASK_VALUE_LO, layout.TASK_VALUE_HI, task);
    if (value < RESULTS.length) return RESULTS[value];
    const segment = this.segments.get(value);
    if (segment !== undefined) return { status: 'ok', value: segment };
    throw corrupt(`the result of task ${ram.taskName(task)}, ${hex(value)}, is neither a status nor a segment`);
  }
}
