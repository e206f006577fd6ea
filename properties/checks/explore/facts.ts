// Reads what the properties need from a numbered cell, and caches it.

import type { ExchangeContext } from '../../../model/machines/exchange.js';
import type { SchedulerContext } from '../../../model/machines/scheduler.js';
import type { SemaphoreContext } from '../../../model/machines/semaphore.js';
import type { TaskContext } from '../../../model/machines/task.js';
import { viewExchange } from '../../../model/runtime/view.js';
import type { ExchangeState } from '../../../model/vocabulary/index.js';
import type { NumberedModel } from './numbered-model.js';

export interface TaskFacts extends TaskContext {
  readonly activity: 'ready' | 'running' | 'unlimited' | 'timed' | 'sleeping';
  readonly suspended: boolean;
}

interface TaskValue {
  readonly activity: 'ready' | 'running' | { readonly waiting: TaskFacts['activity'] };
  readonly suspension: string;
}

export class Facts {
  private readonly tasks: Map<number, TaskFacts> = new Map();
  private readonly exchanges: Map<number, ExchangeState> = new Map();

  constructor(private readonly numbered: NumberedModel) {}

  running(cell: number): string | null {
    return this.numbered.cell<SchedulerContext>(cell).context.running;
  }

  count(cell: number): number {
    return this.numbered.cell<SemaphoreContext>(cell).context.count;
  }

  task(cell: number): TaskFacts {
    let facts = this.tasks.get(cell);
    if (facts === undefined) {
      const { context, value } = this.numbered.cell<TaskContext>(cell);
      const { activity, suspension } = value as unknown as TaskValue;
      facts = {
        ...context,
        activity: typeof activity === 'string' ? activity : activity.waiting,
        suspended: suspension === 'suspended',
      };
      this.tasks.set(cell, facts);
    }
    return facts;
  }

  exchange(cell: number): ExchangeState {
    const state = this.exchanges.get(cell) ?? viewExchange(this.numbered.cell<ExchangeContext>(cell));
    this.exchanges.set(cell, state);
    return state;
  }
}
