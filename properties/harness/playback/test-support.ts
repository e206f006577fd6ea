import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import type {
  Kernel,
  KernelInstance,
  KernelState,
  Observation,
  Scenario,
  Step,
  System,
} from '../../../model/vocabulary/index.js';
import { parseScenario } from '../formats/index.js';

/** Names that would do harm if a page took them for markup. */
export const HOSTILE_NAMES: readonly string[] = ['<script>', '</script><img/src=x>', '"\'&|*'];

/** Touches every kind of object, and ends with a send to a semaphore. */
export function busyScenario(taskCount: number, names: readonly string[] = []): Scenario {
  const sign = { op: 'IT$SIGN', exchange: 'lines' };
  return parseScenario({
    system: {
      priorities: 3,
      table: [0, 1, 0, 2],
      tasks: Array.from({ length: taskCount }, (_, index) => ({
        name: names[index] ?? `t${index}`,
        priority: index % 3,
      })),
      semaphores: [{ name: 'trunks', count: 1 }],
      segments: [{ name: 'g' }, { name: 'h' }],
      mailboxes: [{ name: 'records', segments: ['g', 'h'] }],
      exchanges: [{ name: 'lines', size: 8, low: 2, high: 5 }],
    },
    steps: [
      { op: 'IT$CNNW', exchange: 'lines' },
      { op: 'IT$ENAB', exchange: 'lines' },
      ...[sign, sign, sign],
      { op: 'IT$TSNW', exchange: 'lines' },
      { op: 'SF$RCRW', semaphore: 'trunks', units: 2, ticks: 500 },
      { op: 'MB$RCNW', mailbox: 'records' },
      { op: 'TS$DLAY', ticks: 2 },
      { op: 'tick', times: 3 },
      { op: 'SF$SEND', semaphore: 'trunks', units: 1 },
    ],
  });
}

/** The reference kernel, given other steps than it was asked to take. */
export function tampered(name: string, change: (step: Step) => Step): Kernel {
  return {
    name,
    boot(system: System): KernelInstance {
      const instance = createReferenceKernel().boot(system);
      return {
        step: (step: Step): Observation => instance.step(change(step)),
        state: (): KernelState => instance.state(),
      };
    },
  };
}

/** Sends a unit too many. */
export function generousKernel(): Kernel {
  return tampered('generous', (step) => (step.op === 'SF$SEND' ? { ...step, units: step.units + 1 } : step));
}
