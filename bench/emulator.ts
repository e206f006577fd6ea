// Our 8085 against a plain one, on the same program.

import { Cpu, NO_PORTS } from '../emulator/cpu/index.js';
import type { Benchmark, Comparison } from './benchmark.js';
import { PlainCpu } from './emulator/plain-cpu.js';
import { withExerciser } from './emulator/program.js';

const SAMPLES: number = 7;
const RUNS_PER_SAMPLE: number = 40;

interface Timed {
  pc: number;
  halted: boolean;
  readonly instructions: number;
}

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const ours = withExerciser(new Cpu(NO_PORTS));
  const plain = withExerciser(new PlainCpu());
  const runOurs = (): void => void ours.run();
  const runPlain = (): void => {
    while (!plain.halted) plain.step();
  };
  // In turns, and the best of each, so that neither is charged for its compilation or for a busy moment.
  const best = { ours: 0, baseline: 0 };
  for (let sample = 0; sample < SAMPLES; sample++) {
    best.ours = Math.max(best.ours, speed(ours, runOurs));
    best.baseline = Math.max(best.baseline, speed(plain, runPlain));
  }
  if (ours.cycles !== plain.cycles || Buffer.compare(ours.memory, plain.memory) !== 0) {
    throw new Error('The emulator and its baseline did not compute the same.');
  }
  const against = 'a method per instruction';
  return [{ name: 'emulator', unit: 'M instructions/s', ...best, against, goal: { atLeast: 2.5 } }];
};

/** Millions of instructions in a second of CPU time. */
function speed(cpu: Timed, runToHalt: () => void): number {
  const [before, start] = [cpu.instructions, process.cpuUsage()];
  for (let run = 0; run < RUNS_PER_SAMPLE; run++) {
    cpu.pc = 0;
    cpu.halted = false;
    runToHalt();
  }
  const { user, system } = process.cpuUsage(start);
  return (cpu.instructions - before) / (user + system);
}
