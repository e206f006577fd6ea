import type { Result, TaskDeclaration, Wait } from '../../model/vocabulary/index.js';

/** Whatever a task can wait on. */
export interface WaitQueue {
  /** Oldest first. */
  waiters: Task[];
  /** Called when a waiter has timed out and left. */
  afterTimeout?(): void;
}

export interface Task {
  readonly name: string;
  readonly maxPriority: number;
  priority: number;
  suspended: boolean;
  wait: Wait | null;
  /** The queue that holds the task during its wait, if any does. */
  queue: WaitQueue | null;
  /** What the task will see when it next runs. */
  result: Result | null;
}

/** What a call gives its caller at once; null if the caller has lost the CPU and must wait for it. */
export type Outcome = Result | null;

export const OK: Result = { status: 'ok' };

export function createTask({ name, priority, maxPriority }: TaskDeclaration): Task {
  return { name, maxPriority, priority, suspended: false, wait: null, queue: null, result: null };
}

/** Takes a task that is on the chain off it. */
export function unlink(chain: Task[], task: Task): void {
  chain.splice(chain.indexOf(task), 1);
}
