// What keeps turns fair when a dispatch is free to choose. A task's lead over another is the number of ticks that it
// has run through while the other, of the same class, was ready. If a runs through two ticks while b is ready, a is
// barred until b has run.

import type { Task } from './task.js';

const BARRING_LEAD = 2;

export interface TaskLead {
  readonly task: Task;
  readonly over: Task;
  ticks: number;
}

export class Leads {
  /** Those above 0. */
  all: TaskLead[] = [];

  grow(task: Task, equals: readonly Task[]): void {
    for (const over of equals) {
      const lead = this.all.find((each) => each.task === task && each.over === over);
      if (lead) lead.ticks++;
      else this.all.push({ task, over, ticks: 1 });
    }
  }

  bars(task: Task): boolean {
    return this.all.some((lead) => lead.task === task && lead.ticks >= BARRING_LEAD);
  }

  clearOver(task: Task): void {
    this.all = this.all.filter((lead) => lead.over !== task);
  }

  clearOfAndOver(task: Task): void {
    this.all = this.all.filter((lead) => lead.task !== task && lead.over !== task);
  }
}
