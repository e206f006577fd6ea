// The bytes of RAM that one system may use. All others stay forbidden, so these are all that a snapshot needs.

import { type Cpu, type Guards, MARK, type Stack } from '../../../emulator/cpu/index.js';
import type { System } from '../../../model/vocabulary/index.js';
import type { Layout } from '../layout.js';
import { FORBIDDEN } from './firmware.js';
import type { AgentStart, Placement } from './placement.js';
import { scramble } from './placement.js';

const PAGE = 0x100;
const TOP = 0x10000;
const FRESH: number = MARK.unwritten | MARK.noExecute;

/** A byte and its marks in each element. A plain array is far quicker to make than a typed one. */
export type SavedRam = readonly number[];

export class UsedRam {
  systemStack!: Stack;
  taskStacks: readonly Stack[] = [];
  private readonly addresses: Uint16Array = new Uint16Array(TOP / 2);
  private count: number = 0;

  constructor(
    private readonly cpu: Cpu,
    private readonly guards: Guards,
    private readonly layout: Layout,
  ) {}

  /** Opens the RAM of a new system, full of garbage that may not be read. */
  open(system: System, { ranges, tasks }: Placement): void {
    const { guards, layout } = this;
    for (let at = 0; at < this.count; at++) guards.marks[this.addresses[at]] = FORBIDDEN;
    this.count = 0;
    for (const { start, end } of ranges) this.add(start, end);
    for (let page = layout.NUCLEUS_RAM; page < layout.SYSTEM_STACK; page += PAGE) {
      if (page === layout.READY_HEADS) this.add(page, page + system.priorities + 1);
      else if (page !== layout.VARIABLES) this.add(page, page + tasks.length + 1);
    }
    this.add(layout.TIME_HEADS, layout.TIME_HEADS + system.timeChains);
    this.add(layout.CLOCK, layout.VARIABLES + PAGE);

    guards.stacks.clear();
    this.taskStacks = tasks.map(
      ({ stackStart, stackTop }: AgentStart, index: number): Stack =>
        guards.addStack(system.tasks[index].name, stackStart, stackTop),
    );
    guards.marks.fill(FRESH | MARK.stack, layout.SYSTEM_STACK);
    this.systemStack = guards.stacks.add('system', layout.SYSTEM_STACK, TOP);
  }

  /** Of the system stack, only what is on it. */
  save(): SavedRam {
    const { addresses, count } = this;
    const { memory, sp } = this.cpu;
    const { marks } = this.guards;
    const depth = sp >= this.layout.SYSTEM_STACK ? TOP - sp : 0;
    const saved: number[] = new Array(count + depth);
    for (let at = 0; at < count; at++) saved[at] = memory[addresses[at]] | (marks[addresses[at]] << 8);
    for (let at = 0; at < depth; at++) saved[count + at] = memory[sp + at] | (marks[sp + at] << 8);
    return saved;
  }

  /** Whether `save` would give this again. */
  holds(saved: SavedRam): boolean {
    const { addresses, count } = this;
    const { memory, sp } = this.cpu;
    const { marks } = this.guards;
    if (saved.length !== count + (sp >= this.layout.SYSTEM_STACK ? TOP - sp : 0)) return false;
    for (let at = 0; at < saved.length; at++) {
      const address = at < count ? addresses[at] : TOP - saved.length + at;
      if (saved[at] !== (memory[address] | (marks[address] << 8))) return false;
    }
    return true;
  }

  restore(saved: SavedRam): void {
    const { addresses, count } = this;
    const { memory } = this.cpu;
    const { marks } = this.guards;
    for (let at = 0; at < saved.length; at++) {
      const address = at < count ? addresses[at] : TOP - saved.length + at;
      memory[address] = saved[at];
      marks[address] = saved[at] >> 8;
    }
  }

  private add(start: number, end: number): void {
    for (let address = start; address < end; address++) {
      this.addresses[this.count++] = address;
      this.cpu.memory[address] = scramble(address);
      this.guards.marks[address] = FRESH;
    }
  }
}
