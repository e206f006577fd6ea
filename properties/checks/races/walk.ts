// Steps the nucleus from one instruction boundary to the next.

import type { Rig } from '../../../impl/nucleus/kernel.js';
import type { Boundary, ExecutedLine } from '../../../model/vocabulary/index.js';

/** An interrupt adds about this many instructions to a step. */
export const INTERRUPT_LENGTH: number = 80;

/** Walks from where the rig stands until it settles. Between two calls of `next` the rig may be run on, if it is then put back. */
export class Walk {
  private readonly visited: ExecutedLine[] = [];

  constructor(private readonly rig: Rig) {}

  /** Goes to the next boundary before an instruction of the nucleus; false if there is none. */
  next(): boolean {
    const { rig } = this;
    if (this.visited.length > 0) rig.advance();
    for (; !rig.settled; rig.advance()) {
      const instruction = rig.target.instructionAt(rig.cpu.pc);
      if (instruction === undefined) continue;
      this.visited.push(instruction);
      return true;
    }
    return false;
  }

  /** Whether an interrupt raised here is the very next thing that the CPU does. */
  get open(): boolean {
    const { interrupts } = this.rig.cpu;
    return interrupts.open && interrupts.due() === null;
  }

  /** Whether the walk has not yet moved. An interrupt raised here comes at once with the one before it. */
  get first(): boolean {
    return this.visited.length === 1;
  }

  /** How many boundaries it has passed. */
  get index(): number {
    return this.visited.length - 1;
  }

  /** The instruction's address as it was linked, which is the same in every environment. */
  get address(): number {
    return this.rig.target.eprom.linked(this.rig.cpu.pc);
  }

  /** Whether the nucleus holds its lock, so that a tick or a wake-up is only noted for later. */
  get locked(): boolean {
    const { cpu, target } = this.rig;
    return cpu.guards?.stacks.current === target.ram.systemStack;
  }

  get instruction(): ExecutedLine {
    return this.visited[this.visited.length - 1];
  }

  boundary(): Required<Boundary> {
    const { file, line, text } = this.instruction;
    const pass = this.visited.filter((other: ExecutedLine) => other.line === line && other.file === file).length;
    return { file, line, pass, text: codeOf(text) };
  }
}

/** A source line without its comment and its padding. */
export function codeOf(text: string): string {
  return text.replace(/;.*/, '').trim().replace(/\s+/g, ' ');
}
