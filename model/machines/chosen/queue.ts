// The queue of waiters, which a semaphore and a mailbox keep alike.

import type { Rules } from '../../vocabulary/index.js';
import type { TaskName } from '../messages.js';
import type { QueueEvent } from './messages.js';

export interface Waiter {
  readonly task: TaskName;
  /** Null on a mailbox. */
  readonly units: number | null;
  /** Its present priority, unless the queue is first in, first out. */
  readonly priority: number;
}

type Queue = readonly Waiter[];

export function waiterOf({ task, want, priority }: Extract<QueueEvent, { type: 'enqueue' }>): Waiter {
  return { task, units: want.units, priority };
}

/** Before the first whose present priority is strictly lower, else last. */
export function insertedByPriority(queue: Queue, waiter: Waiter): Queue {
  const place = queue.findIndex(({ priority }: Waiter) => priority > waiter.priority);
  return queue.toSpliced(place < 0 ? queue.length : place, 0, waiter);
}

export function without(queue: Queue, leaving: TaskName): Queue {
  return queue.filter(({ task }: Waiter) => task !== leaving);
}

export function reprioritized(queue: Queue, task: TaskName, priority: number): Queue {
  return queue.map((waiter: Waiter) => (waiter.task === task ? { ...waiter, priority } : waiter));
}

export function rejoined(queue: Queue, task: TaskName, priority: number): Queue {
  const waiter = queue.find((each: Waiter) => each.task === task) as Waiter;
  return insertedByPriority(without(queue, task), { ...waiter, priority });
}

/** The action by which a waiter joins. */
export function joinAction({ waiterOrder }: Rules): 'appendWaiter' | 'insertWaiterByPriority' {
  return waiterOrder === 'fifo' ? 'appendWaiter' : 'insertWaiterByPriority';
}
