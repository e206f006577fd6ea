// Reading the nucleus's RAM, which may hold anything: every walk is bounded, and every link is checked.

import { hex } from '../../../emulator/cpu/index.js';
import { KernelFault, type System } from '../../../model/vocabulary/index.js';
import type { Layout } from '../layout.js';

/** Stands for every empty list, of which a state has many. A frozen array would slow every loop that meets it. */
export const NONE: readonly never[] = [];

export function corrupt(what: string): KernelFault {
  return new KernelFault(`the nucleus's memory is corrupt: ${what}`);
}

export class Ram {
  /** By task number, from 1. */
  private readonly names: readonly string[];

  constructor(
    readonly memory: Uint8Array,
    readonly layout: Layout,
    readonly system: System,
    private readonly tokens: ReadonlyMap<string, number>,
  ) {
    this.names = ['', ...system.tasks.map(({ name }: { name: string }): string => name)];
  }

  tokensOf(objects: readonly { readonly name: string }[]): number[] {
    return objects.map(({ name }: { name: string }): number => this.tokens.get(name) as number);
  }

  /** Each object's name, by the address of one of its fields. */
  namesBy(objects: readonly { readonly name: string }[], field: number = 0): Map<number, string> {
    const names = new Map<number, string>();
    for (const { name } of objects) names.set((this.tokens.get(name) as number) + field, name);
    return names;
  }

  word(address: number): number {
    return this.memory[address] | (this.memory[(address + 1) & 0xffff] << 8);
  }

  /** A task's field that lies in two pages. */
  split(low: number, high: number, task: number): number {
    return this.memory[low + task] | (this.memory[high + task] << 8);
  }

  taskName(task: number): string {
    if (task === 0 || task >= this.names.length) throw corrupt(`there is no task number ${task}`);
    return this.names[task];
  }

  /** The task after this one on a ring, whose link back must agree. So a walk can only end where it began. */
  follow(task: number, next: number, previous: number): number {
    const following = this.memory[next + task];
    if (following !== 0 && following < this.names.length && this.memory[previous + following] === task)
      return following;
    throw corrupt(`a chain is broken behind task ${this.taskName(task)}`);
  }

  /** The tasks on the exchange chain with this head, each of which must know that it is there. */
  waiters(head: number): readonly string[] {
    const { memory, layout } = this;
    const first = memory[head];
    if (first === 0) return NONE;
    const names: string[] = [];
    let task = first;
    do {
      names.push(this.taskName(task));
      const queued = (memory[layout.TASK_STATE + task] & layout.IS_QUEUED) !== 0;
      if (!queued || this.split(layout.TASK_OBJECT_LO, layout.TASK_OBJECT_HI, task) !== head) {
        throw corrupt(`task ${this.names[task]} is on the chain at ${hex(head)} but does not wait there`);
      }
      task = this.follow(task, layout.TASK_NEXT, layout.TASK_PREV);
    } while (task !== first);
    return names;
  }
}
