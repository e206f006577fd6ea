// Reads what the properties need from a numbered cell, and caches it. It knows the machines of TERMES and those of
// chosen rules, whose contexts differ a little.

import type { ExchangeContext } from '../../../model/machines/exchange.js';
import type { Want } from '../../../model/machines/messages.js';
import type { SchedulerContext } from '../../../model/machines/scheduler.js';
import { viewExchange } from '../../../model/runtime/view.js';
import type { ExchangeState, Result, Wait } from '../../../model/vocabulary/index.js';
import type { NumberedModel } from './numbered-model.js';

export interface TaskFacts {
  readonly name: string;
  readonly priority: number;
  readonly running: boolean;
  readonly suspended: boolean;
  readonly want: Want | null;
  /** Whether it waits or sleeps with a deadline. */
  readonly timed: boolean;
  /** Whether its call has a result that it has not seen. */
  readonly answered: boolean;
}

interface AnyTask extends Pick<TaskFacts, 'name' | 'priority'> {
  readonly want?: Want | null;
  readonly wait?: Wait | null;
  readonly result: Result | null;
}

/** A semaphore, a mailbox or an exchange. */
interface AnyObject extends Partial<Pick<ExchangeContext, 'filled' | 'held' | 'waiters'>> {
  readonly count?: number;
  readonly segments?: readonly unknown[];
  readonly queue?: readonly unknown[];
}

export class Facts {
  private readonly tasks: (TaskFacts | undefined)[] = [];
  private readonly exchanges: Map<number, ExchangeState> = new Map();

  constructor(private readonly numbered: NumberedModel) {}

  running(cell: number): string | null {
    return this.numbered.cell<SchedulerContext>(cell).context.running;
  }

  /** A semaphore's units, a mailbox's segments or an exchange's counter. */
  count(cell: number): number {
    const { count, segments, filled = 0, held = 0 } = this.numbered.cell<AnyObject>(cell).context;
    return count ?? segments?.length ?? filled + held;
  }

  waiters(cell: number): number {
    const { queue, waiters = [] } = this.numbered.cell<AnyObject>(cell).context;
    return (queue ?? waiters).length;
  }

  task(cell: number): TaskFacts {
    // An array with gaps would turn into a slow dictionary.
    while (this.tasks.length <= cell) this.tasks.push(undefined);
    this.tasks[cell] ??= this.readTask(cell);
    return this.tasks[cell];
  }

  exchange(cell: number): ExchangeState {
    const state = this.exchanges.get(cell) ?? viewExchange(this.numbered.cell<ExchangeContext>(cell));
    this.exchanges.set(cell, state);
    return state;
  }

  private readTask(cell: number): TaskFacts {
    const { context, value } = this.numbered.cell<AnyTask>(cell);
    const { activity, suspension } = value as { activity: string | { waiting: unknown }; suspension: string };
    const { name, priority, want, wait, result } = context;
    return {
      name,
      priority,
      running: activity === 'running',
      suspended: suspension === 'suspended',
      want: want ?? wait ?? null,
      timed: wait ? wait.deadline !== null : typeof activity !== 'string' && activity.waiting !== 'unlimited',
      answered: result !== null,
    };
  }
}
