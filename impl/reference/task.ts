import type { Result, Retry, TaskDeclaration, Wait } from '../../model/vocabulary/index.js';

/** Whatever a task can wait on. */
export interface WaitQueue {
  /** In the order in which they are served. */
  waiters: Task[];
  /** Whether a waiter whose deadline comes tries again. */
  readonly retries?: boolean;
  /** Meets the task's request if it can be met at once. Exchanges lack it, as they go with TERMES's rules only. */
  tryToReceive?(task: Task, units: number): Result | undefined;
  /** Called when a waiter has left without a grant, or has moved. */
  serve?(): void;
}

export interface Task {
  readonly name: string;
  readonly maxPriority: number;
  priority: number;
  /** How many TS$RESM it needs. */
  suspensions: number;
  wait: Wait | null;
  /** What the task will see when it next runs. */
  result: Result | null;
  /** The receive that it will try again when it next runs. */
  retry: Retry | null;
  /** The mailbox from which it will take a segment when it next runs. */
  reservation: string | null;
  /** The queue of its latest wait, if that had one. A second try or a reservation goes back to it. */
  queue: WaitQueue | null;
}

/** What a call gives its caller; null if the caller must wait for that. */
export type Outcome = Result | null;

export const OK: Result = { status: 'ok' };

export function createTask({ name, priority, maxPriority }: TaskDeclaration): Task {
  return {
    name,
    maxPriority,
    priority,
    suspensions: 0,
    wait: null,
    result: null,
    retry: null,
    reservation: null,
    queue: null,
  };
}

export function canRun({ wait, suspensions }: Task): boolean {
  return wait === null && suspensions === 0;
}

/** Takes a task that is on the chain off it. */
export function unlink(chain: Task[], task: Task): void {
  chain.splice(chain.indexOf(task), 1);
}
