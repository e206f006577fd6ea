// Two contracts that hold under the rig and in `run`. Wboot sets the timer and the interrupt masks as it is told, and
// from then on both are the users' to change. Each function gives words that follow "the nucleus", if it is broken.

import { CPU_HZ, TIMER_HZ } from '../../emulator/board/index.js';

/** The inputs by their bits in the operand of SIM. */
export const MASK = { rst55: 1, rst65: 2, rst75: 4 } as const;
export const ALL_MASKS: number = MASK.rst55 | MASK.rst65 | MASK.rst75;

export const TIMER_SET_AGAIN: string = 'set the timer again after Wboot, which loses time';

const INPUTS: readonly string[] = ['RST 5.5', 'RST 6.5', 'RST 7.5'];

export function wrongMasks(found: number, expected: number): string | undefined {
  if (found === expected) return undefined;
  const bit = INPUTS.findIndex((_: string, at: number): boolean => ((found ^ expected) >> at) % 2 === 1);
  const [is, was] = (found >> bit) % 2 === 1 ? ['masked', 'unmasked'] : ['unmasked', 'masked'];
  return `left ${INPUTS[bit]} ${is}, though the program has it ${was}`;
}

/** `period` is in T-states. To the 8253, a count of 0 means 65536. */
export function wrongPeriod(period: number | null, count: number): string | undefined {
  return period === ((count || 0x10000) * CPU_HZ) / TIMER_HZ ? undefined : 'did not set the timer as configured';
}
