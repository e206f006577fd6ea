// An adapter for termes. Check it with: termes verify --adapter "npx tsx adapter.ts" --rules auto
//
// As it stands, Kernel runs the highest task for ever and has no call but TS$TOKEN. Replace it piece by piece.
// Whatever throws Lacks is left out. Print anything of your own with console.error.

import { createInterface } from 'node:readline';
import type { Observation, Return, Scenario, Status, Step, System } from 'termes-verify';

/** The scenario needs something that the kernel does not have. */
class Lacks extends Error {}

class Kernel {
  /** The name of the task that has the CPU, or null while it idles. */
  running: string | null;
  returns: Return[] = [];

  /** Boots afresh. Priority 0 is the highest. */
  constructor(system: System) {
    if (system.table.join() !== '0') throw new Lacks('a scheduler table');
    this.running = [...system.tasks].sort((one, other) => one.priority - other.priority)[0].name;
  }

  /** Moves the clock on by one, ends the waits that are due, and decides who runs. */
  tick(): void {}

  /** The running task makes a call. If it waits or is preempted, add its return when it runs again. */
  call(task: string, step: Step): void {
    switch (step.op) {
      case 'TS$TOKEN':
        this.returns.push({ task, status: 'ok', value: task });
        break;
      default:
        throw new Lacks(step.op);
    }
  }

  /** SF$SEND or MB$SEND with no caller, also while the CPU idles. */
  sendFromInterrupt(_step: Step): Status {
    throw new Lacks('sends from interrupts');
  }
}

function observe(kernel: Kernel, step: Step): Observation {
  kernel.returns = [];
  let sign: Status | undefined;
  if (step.op === 'tick') for (let left = step.times ?? 1; left > 0; left--) kernel.tick();
  else if (step.op === 'IT$SIGN') throw new Lacks(step.op);
  else if ('by' in step) sign = kernel.sendFromInterrupt(step);
  else if (kernel.running !== null) kernel.call(kernel.running, step);
  return { running: kernel.running, returns: kernel.returns, sign };
}

function answer({ system, steps }: Scenario): object {
  try {
    const kernel = new Kernel(system);
    return { trace: steps.map((step: Step) => observe(kernel, step)) };
  } catch (error) {
    if (error instanceof Lacks) return { lacks: error.message };
    throw error;
  }
}

createInterface({ input: process.stdin }).on('line', (line: string): void => {
  process.stdout.write(`${JSON.stringify(answer(JSON.parse(line)))}\n`);
});
