// Interrupts back to back, at each instruction of the nucleus and each depth of stack at which it is met. The guards
// fail a run that outgrows a stack; this finds how near it comes, and whether every interrupt took effect.

import type { Stack } from '../../../emulator/cpu/index.js';
import type { Rig, RigSnapshot } from '../../../impl/nucleus/kernel.js';
import type { Step } from '../../../model/vocabulary/index.js';
import type { Storm } from './result.js';
import { SIGN, TICK } from './situations.js';

/** A burst has this many ticks and as many signals. Now and then it is longer than a byte can count. */
const SHORT_BURST = 3;
const LONG_BURST = 300;
const MOST_REPEATS = 5;

export class StormMeter {
  readonly totals: { -readonly [Key in keyof Storm]: number } = {
    ticks: 0,
    ticksLost: 0,
    signals: 0,
    signalsLost: 0,
    taskStack: 0,
    stackReserve: 0,
    systemStack: 0,
  };
  private readonly met: Set<number> = new Set();

  /** Forgets which places have had a burst, so that a new system gets one at each. */
  forget(): void {
    this.met.clear();
  }

  /** Raises a burst at each place in the step that has not had one. The rig is left as it was `before`. */
  sweep(rig: Rig, step: Step, clock: number, before: RigSnapshot): void {
    rig.begin(step);
    while (!rig.settled) {
      if (this.isNewPlace(rig)) this.burst(rig, step, clock, this.met.size % 100 === 0 ? LONG_BURST : SHORT_BURST);
      rig.advance();
    }
    rig.restore(before);
  }

  /** Call before the next boot. */
  readStacks({ target: { ram, firmware } }: Rig): void {
    const { totals } = this;
    const spare = Math.min(...ram.taskStacks.map(({ lowWater, start }: Stack): number => lowWater - start));
    totals.stackReserve = firmware.layout.STACK_RESERVE;
    totals.taskStack = Math.max(totals.taskStack, totals.stackReserve - spare);
    totals.systemStack = Math.max(totals.systemStack, ram.systemStack.end - ram.systemStack.lowWater);
  }

  private isNewPlace({ cpu, target }: Rig): boolean {
    if (!cpu.interrupts.open || !target.firmware.instructions.has(cpu.pc)) return false;
    const depth = (cpu.sp - (cpu.guards?.stacks.current.start ?? 0)) & 0xff;
    const known = this.met.size;
    return this.met.add((depth << 16) | cpu.pc).size > known;
  }

  private burst(rig: Rig, step: Step, clock: number, length: number): void {
    const { totals } = this;
    const here = rig.save();
    const repeats = interruptRepeatedly(rig);
    for (let count = 0; count < length; count++) {
      rig.begin(SIGN);
      rig.begin(TICK);
    }
    const { signs } = rig.finish();
    totals.ticks += length;
    totals.ticksLost += clock + length + (step.op === 'tick' ? 1 : 0) - rig.state().clock;
    totals.signals += repeats + length;
    totals.signalsLost += repeats + length + (step.op === 'IT$SIGN' ? 1 : 0) - signs.length;
    rig.restore(here);
  }
}

/** Interrupts a task again at the first instant at which it can be, where frames would pile up. Returns how often. */
function interruptRepeatedly(rig: Rig): number {
  const { cpu, target } = rig;
  const inTask = (): boolean => cpu.interrupts.open && cpu.guards?.stacks.current !== target.ram.systemStack;
  let count = 0;
  for (; count < MOST_REPEATS && inTask(); count++) {
    rig.begin(SIGN);
    do rig.advance();
    while (!rig.settled && !inTask());
  }
  return count;
}
