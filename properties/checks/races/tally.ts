// Counts a sweep's injections, and the instructions that they hit.

import type { NucleusKernel, Rig } from '../../../impl/nucleus/kernel.js';
import {
  CALL_NAMES,
  type ExecutedLine,
  type InstructionCoverage,
  type Interrupt,
  type NucleusCoverage,
} from '../../../model/vocabulary/index.js';
import { LIMITS } from '../timing/measure.js';
import { analyseReach } from './interruptible.js';
import type { InstructionsHit, RaceFigures } from './result.js';
import type { RaceScenario } from './scenarios.js';

export type Shape = keyof RaceFigures['shapes'];
type Entry = [address: number, instruction: ExecutedLine];

/** Plain data, so that a thread can hand it over. */
export interface Counts extends Record<(typeof SUMS)[number], number> {
  readonly shapes: Record<Shape, number>;
  readonly targets: Map<string, number>;
  /** The addresses before which the CPU has taken each kind of interrupt. */
  readonly hits: Record<Interrupt['op'], Set<number>>;
  /** With the address at which it began, as linked. */
  longestOff: { readonly states: number; readonly from: number };
  readonly most: Record<keyof Reach, number>;
}

type Reach = NonNullable<RaceFigures['most']>;

const TARGETS: readonly string[] = [...CALL_NAMES, 'tick', 'idle', 'boot'];
const SUMS = ['injections', 'scenarios', 'states', 'heldOff', 'carries', 'crowds'] as const;

export class Tally {
  readonly counts: Counts = {
    ...{ injections: 0, scenarios: 0, states: 0, heldOff: 0, carries: 0, crowds: 0 },
    shapes: { singles: 0, pairs: 0, triples: 0, bursts: 0 },
    targets: new Map(TARGETS.map((target: string) => [target, 0])),
    hits: { tick: new Set(), IT$SIGN: new Set() },
    longestOff: { states: 0, from: 0 },
    most: { tasks: 0, classes: 0, signals: 0 },
  };

  get injections(): number {
    return this.counts.injections;
  }

  get maxInterruptsOff(): number {
    return this.counts.longestOff.states;
  }

  /** `address` is that of the last interrupt, or null if it had to wait. */
  count(shape: Shape, target: string, interrupt: Interrupt, address: number | null): void {
    const { counts } = this;
    counts.injections += 1;
    counts.shapes[shape] += 1;
    counts.targets.set(target, (counts.targets.get(target) ?? 0) + 1);
    if (address === null) counts.heldOff += 1;
    else counts.hits[interrupt.op].add(address);
    if (interrupt.op !== 'tick') this.reach('signals', 1 + (interrupt.also?.length ?? 0));
  }

  /** Of one that has been raced to its end. */
  noteScenario({ kind, system }: RaceScenario, { cpu, target }: Rig): void {
    const { states, from } = cpu.interruptsOff.longest;
    this.noteStretch({ states, from: target.eprom.linked(from) });
    cpu.interruptsOff.clear();
    this.counts.carries += Number(kind === 'carry');
    this.counts.crowds += Number(kind === 'crowd');
    this.reach('tasks', system.tasks.length);
    this.reach('classes', system.priorities);
  }

  add(other: Counts): void {
    const { counts } = this;
    for (const key of SUMS) counts[key] += other[key];
    for (const shape of Object.keys(other.shapes) as Shape[]) counts.shapes[shape] += other.shapes[shape];
    for (const [target, count] of other.targets) counts.targets.set(target, (counts.targets.get(target) ?? 0) + count);
    for (const op of ['tick', 'IT$SIGN'] as const) for (const address of other.hits[op]) counts.hits[op].add(address);
    for (const key of Object.keys(other.most) as (keyof Reach)[]) this.reach(key, other.most[key]);
    this.noteStretch(other.longestOff);
  }

  figures(nucleus: NucleusKernel, coverage: NucleusCoverage = nucleus.coverage()): RaceFigures {
    const { shapes, targets, hits: _hits, longestOff, most, ...sums } = this.counts;
    const from = nucleus.firmware.instructions.get(longestOff.from);
    return {
      ...sums,
      shapes: { ...shapes },
      targets: Object.fromEntries([...targets].sort()),
      most: { ...most },
      instructions: this.instructionsHit(nucleus, coverage),
      maxInterruptsOff: longestOff.states,
      interruptsOff: { limit: LIMITS.interruptsOff, ...(from && { from }) },
    };
  }

  private reach(key: keyof Reach, value: number): void {
    this.counts.most[key] = Math.max(this.counts.most[key], value);
  }

  private noteStretch(stretch: Counts['longestOff']): void {
    if (stretch.states > this.maxInterruptsOff) this.counts.longestOff = stretch;
  }

  private instructionsHit(nucleus: NucleusKernel, coverage: NucleusCoverage): InstructionsHit {
    const { tick, IT$SIGN: sign } = this.counts.hits;
    const { reached, interruptible } = analyseReach(nucleus.firmware);
    const runs = coverage.instructions.map((one: InstructionCoverage) => one.runs);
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
