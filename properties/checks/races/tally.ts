// Counts a sweep's injections, and the instructions that they hit.

import type { NucleusKernel, Rig } from '../../../impl/nucleus/kernel.js';
import type { ExecutedLine, InstructionCoverage, Interrupt } from '../../../model/vocabulary/index.js';
import { LIMITS } from '../timing/measure.js';
import { analyseReach } from './interruptible.js';
import type { InstructionsHit, RaceFigures } from './result.js';

export type Shape = keyof RaceFigures['shapes'];
type Entry = [address: number, instruction: ExecutedLine];

export class Tally {
  injections: number = 0;
  scenarios: number = 0;
  states: number = 0;
  private heldOff: number = 0;
  private readonly shapes: Record<Shape, number> = { singles: 0, pairs: 0, triples: 0, bursts: 0 };
  private readonly targets: Map<string, number> = new Map();
  /** The addresses before which the CPU has taken each kind of interrupt. */
  private readonly hits: Record<Interrupt['op'], Set<number>> = { tick: new Set(), IT$SIGN: new Set() };
  private longestOff: Rig['cpu']['interruptsOff']['longest'] = { states: 0, from: 0, to: 0 };

  /** `address` is that of the last interrupt, or null if it had to wait. */
  count(shape: Shape, target: string, { op }: Interrupt, address: number | null): void {
    this.injections += 1;
    this.shapes[shape] += 1;
    this.targets.set(target, (this.targets.get(target) ?? 0) + 1);
    if (address === null) this.heldOff += 1;
    else this.hits[op].add(address);
  }

  noteInterruptsOff({ cpu }: Rig): void {
    if (cpu.interruptsOff.longest.states > this.longestOff.states) this.longestOff = cpu.interruptsOff.longest;
  }

  get maxInterruptsOff(): number {
    return this.longestOff.states;
  }

  figures(nucleus: NucleusKernel): RaceFigures {
    const { injections, heldOff, scenarios, states, maxInterruptsOff } = this;
    const from = nucleus.firmware.instructions.get(this.longestOff.from);
    return {
      injections,
      shapes: { ...this.shapes },
      targets: Object.fromEntries([...this.targets].sort()),
      heldOff,
      scenarios,
      states,
      instructions: this.instructionsHit(nucleus),
      maxInterruptsOff,
      interruptsOff: { limit: LIMITS.interruptsOff, ...(from && { from }) },
    };
  }

  private instructionsHit(nucleus: NucleusKernel): InstructionsHit {
    const { tick, IT$SIGN: sign } = this.hits;
    const { reached, interruptible } = analyseReach(nucleus.firmware);
    const runs = nucleus.coverage().instructions.map((one: InstructionCoverage) => one.runs);
    // Of an instruction that the analysis did not reach and that never ran, nothing says that it is safe.
    const unknown = (address: number, index: number): boolean => !reached.has(address) && runs[index] === 0;
    const counted = [...nucleus.firmware.instructions].filter(
      ([address]: Entry, index: number) =>
        interruptible.has(address) || tick.has(address) || sign.has(address) || unknown(address, index),
    );
    const missed = counted.filter(([address]: Entry) => !tick.has(address) || !sign.has(address));
    return {
      total: runs.length,
      interruptible: counted.length,
      hit: counted.length - missed.length,
      missed: missed.map(([, instruction]: Entry) => instruction),
    };
  }
}
