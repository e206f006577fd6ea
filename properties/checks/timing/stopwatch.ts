import type { NucleusKernel, Rig, RigSnapshot } from '../../../impl/nucleus/kernel.js';
import type { Step, System } from '../../../model/vocabulary/index.js';

export function reach(kernel: NucleusKernel, system: System, steps: readonly Step[]): Rig {
  const rig = kernel.boot(system);
  for (const step of steps) rig.step(step);
  return rig;
}

/** The T-states that a step would spend in the nucleus and in taking its interrupt. The rig is left as it was `before`. */
export function timeStep(rig: Rig, step: Step, before: RigSnapshot = rig.save()): number {
  return timeTogether(rig, [step], before);
}

/** The same for steps that come at one instant. */
export function timeTogether(rig: Rig, steps: readonly Step[], before: RigSnapshot = rig.save()): number {
  const { cpu } = rig;
  const { instructions } = rig.target.firmware;
  let states = 0;
  for (const step of steps) rig.begin(step);
  while (!rig.settled) {
    const counts = instructions.has(cpu.pc) || cpu.interrupts.due() !== null;
    const start = cpu.cycles;
    rig.advance();
    if (counts) states += cpu.cycles - start;
  }
  rig.restore(before);
  return states;
}
