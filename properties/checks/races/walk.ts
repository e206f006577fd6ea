// Steps the nucleus from one instruction boundary to the next.

import type { Rig } from '../../../impl/nucleus/kernel.js';
import type { Boundary, ExecutedLine } from '../../../model/vocabulary/index.js';

/** An interrupt adds about this many instructions to a step. */
export const INTERRUPT_LENGTH: number = 80;

/** Walks from where the rig stands until it settles. Between two nextSteps the rig may be run on, if it is then put back. */
export class Walk {
  private readonly visited: ExecutedLine[] = [];

  constructor(private readonly rig: Rig) {}

  /** Goes to the next boundary before an instruction of the nucleus; false if there is none. */
  next(): boolean {
    const { rig } = this;
    const { instructions } = rig.target.firmware;
    if (this.visited.length > 0) rig.advance();
    for (; !rig.settled; rig.advance()) {
      const instruction = instructions.get(rig.cpu.pc);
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
