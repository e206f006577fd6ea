// The abstract state, from the nucleus's RAM alone. It works on any image: the rig's, or one made by `build`.

import type { KernelState, LineLevel, System } from '../../../model/vocabulary/index.js';
import type { Layout } from '../layout.js';
import { ObjectReader } from './objects.js';
import { corrupt, NONE, Ram } from './ram.js';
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

/** Without the running task, which the nucleus keeps at the head of its chain. */
function readyChains(ram: Ram): (readonly string[])[] {
  const { memory, layout, system } = ram;
  const running = memory[layout.RUNNING];
  const chains: (readonly string[])[] = new Array(system.priorities);
  let count = 0;
  for (let priority = 0; priority < system.priorities; priority++) {
    const first = memory[layout.READY_HEADS + priority];
    chains[priority] = first === 0 ? NONE : readyChain(ram, first, running);
    count += chains[priority].length;
  }
  if (running !== 0 && memory[layout.READY_HEADS + memory[layout.TASK_PRIORITY + running]] !== running) {
    throw corrupt(`the running task ${ram.taskName(running)} does not head its ready chain`);
  }
  if (memory[layout.READY_COUNT] !== count + (running === 0 ? 0 : 1)) throw corrupt('READY_COUNT is wrong');
  return chains;
}

function readyChain(ram: Ram, first: number, running: number): string[] {
  const names: string[] = [];
  let task = first;
  do {
    if (task !== running) names.push(ram.taskName(task));
    task = ram.follow(task, ram.layout.TASK_NEXT, ram.layout.TASK_PREV);
  } while (task !== first);
  return names;
}

interface Timer {
  readonly name: string;
  readonly distance: number;
}

/** All chains merged, in the order of expiry. */
function timers(ram: Ram, clock: number): readonly string[] {
  const all: Timer[] = [];
  let chainsInUse = 0;
  for (let chain = 0; chain < ram.system.timeChains; chain++) {
    if (ram.memory[ram.layout.TIME_HEADS + chain] === 0) continue;
    addTimeChain(ram, chain, clock, all);
    chainsInUse += 1;
  }
  if (chainsInUse === 0) return NONE;
  // The sort is stable, and equal deadlines share a chain.
  if (chainsInUse > 1) all.sort((first: Timer, second: Timer): number => first.distance - second.distance);
  return all.map(({ name }: Timer): string => name);
}

function addTimeChain(ram: Ram, chain: number, clock: number, all: Timer[]): void {
  const { memory, layout } = ram;
  const first = memory[layout.TIME_HEADS + chain];
  let task = first;
  let lastDistance = 0;
  do {
    const name = ram.taskName(task);
    const deadline = ram.split(layout.TASK_DEADLINE_LO, layout.TASK_DEADLINE_HI, task);
    const distance = (deadline - clock) & 0xffff;
    if (deadline % ram.system.timeChains !== chain) throw corrupt(`task ${name} is on the wrong time chain`);
    if (distance < lastDistance) throw corrupt(`task ${name} is out of order on its time chain`);
    all.push({ name, distance });
    lastDistance = distance;
    task = ram.follow(task, layout.TASK_TIME_NEXT, layout.TASK_TIME_PREV);
  } while (task !== first);
}
