// What a sweep has done.

import type { NucleusKernel } from '../../impl/nucleus/kernel.js';
import type { ExecutedLine, InstructionCoverage, Interrupt } from '../../model/vocabulary/index.js';
import type { Reach } from './interruptible.js';
import type { InstructionsHit, RacesResult } from './result.js';

export type Shape = keyof RacesResult['shapes'];

export class Tally {
  injections: number = 0;
  heldOff: number = 0;
  scenarios: number = 0;
  states: number = 0;
  readonly shapes: Record<Shape, number> = { singles: 0, pairs: 0, triples: 0, bursts: 0 };
  readonly targets: Record<string, number> = {};
  /** The addresses before which the CPU has taken each kind of interrupt. */
  private readonly hits: Record<Interrupt['op'], Set<number>> = { tick: new Set(), IT$SIGN: new Set() };

  /** `address` is that of the last interrupt, or null if it had to wait. */
  count(shape: Shape, target: string, { op }: Interrupt, address: number | null): void {
    this.injections += 1;
    this.shapes[shape] += 1;
    this.targets[target] = (this.targets[target] ?? 0) + 1;
    if (address === null) this.heldOff += 1;
    else this.hits[op].add(address);
  }

  instructionsHit(nucleus: NucleusKernel, { reached, interruptible }: Reach): InstructionsHit {
    const { tick, IT$SIGN: sign } = this.hits;
    const runs = nucleus.coverage().instructions.map((one: InstructionCoverage) => one.runs);
    // Of an instruction that the analysis did not reach and that never ran, nothing says that it is safe.
    const counts = ([address]: [number, ExecutedLine], index: number): boolean =>
      interruptible.has(address) || tick.has(address) || sign.has(address) || (!reached.has(address) && runs[index] === 0);
    const counted = [...nucleus.firmware.instructions].filter(counts);
    const missed = counted.filter(([address]: [number, ExecutedLine]) => !tick.has(address) || !sign.has(address));
    return {
      total: runs.length,
      interruptible: counted.length,
      hit: counted.length - missed.length,
      missed: missed.map(([, instruction]: [number, ExecutedLine]) => instruction),
    };
  }
}
