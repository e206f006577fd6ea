// The abstract state, from the nucleus's RAM alone. It works on any image: the rig's, or one made by `build`.

import type { KernelState, LineLevel, System } from '../../../model/vocabulary/index.js';
import type { Layout } from '../layout.js';
import { ObjectReader } from './objects.js';
import { corrupt, Ram } from './ram.js';
import { readyChains, timers } from './scheduler.js';
import { TaskReader } from './tasks.js';

export class Decoder {
  private readonly ram: Ram;
  private readonly tasks: TaskReader;
  private readonly objects: ObjectReader;

  /** `memory` is all 64 KB, and is only read. `tokens` has every object's, by its name as declared. */
  constructor(memory: Uint8Array, layout: Layout, system: System, tokens: ReadonlyMap<string, number>) {
    this.ram = new Ram(memory, layout, system, tokens);
    this.tasks = new TaskReader(this.ram);
    this.objects = new ObjectReader(this.ram);
  }

  /** While a task runs outside the nucleus, or the CPU has halted. Throws a `KernelFault` if RAM holds no state. */
  state(): KernelState {
    const { ram, objects } = this;
    const { layout } = ram;
    if (ram.word(layout.PENDING) !== 0) throw corrupt('the lock is free, but a tick or a wake-up is still pending');
    const clock = ram.word(layout.CLOCK);
    const running = ram.memory[layout.RUNNING];
    return {
      clock,
      cursor: ram.word(layout.CURSOR) - layout.SCH_TABLE,
      running: running === 0 ? null : ram.taskName(running),
      ready: readyChains(ram),
      timers: timers(ram, clock),
      tasks: this.tasks.all(),
      semaphores: objects.semaphores(),
      mailboxes: objects.mailboxes(),
      exchanges: objects.exchanges(),
    };
  }

  line(exchange: number): LineLevel {
    return this.objects.line(exchange);
  }
}
