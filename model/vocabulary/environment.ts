// What a system leaves open on a real board: where things lie in memory, and what the users' routines do. The rules do
// not depend on any of it, so only the nucleus is told. A key that is absent has the rig's usual value.

import type { ObjectArgument } from './calls.js';
import type { Kernel } from './kernel.js';

export type DeviceVector = 'rst55' | 'rst65';

export interface Environment {
  /** The relocatable code lies this many bytes higher. */
  readonly codeOffset?: number;
  /** The addresses of the scheduler table, of Wboot's tables, and of the first disable routine. */
  readonly tableAt?: number;
  readonly configAt?: number;
  readonly routinesAt?: number;
  /** Objects and stacks lie close together, from this end of the users' RAM. */
  readonly ramEnd?: 'bottom' | 'top';
  /** The kind that lies nearest that end. For tasks, it is their stacks. */
  readonly ramFirst?: ObjectArgument;
  /** Each object and stack begins at an address with this low byte, as long as there are pages to spare. */
  readonly pageOffset?: number;
  /** How many parameters the last task gets. */
  readonly parameters?: number;
  /** The 8253's count for a tick, 0 standing for 65536. */
  readonly period?: number;
  /** Every signal comes on this vector, and the other is masked at boot. Its device asks whenever it is masked. */
  readonly vector?: DeviceVector;
  /** With `vector`: each routine masks the other vector if it is unmasked, and the reverse. */
  readonly togglesMask?: boolean;
  /** Devices do not wait for each other, so both vectors can be raised at once. */
  readonly bothVectors?: boolean;
  /** Interrupts whose routine signals nothing come between the steps, and with each signal. */
  readonly silentInterrupts?: boolean;
  /** Routines use the system stack to its last byte. */
  readonly fillsStack?: boolean;
  /** What routines leave in the registers. A pair that is absent is left as the routine got it. */
  readonly registers?: Readonly<Partial<Record<'psw' | 'bc' | 'de' | 'hl', number>>>;
}

export const MAX_CODE_OFFSET: number = 0x5fff;

/** The kernel as it is in that environment. Most have no use for one. */
export function inEnvironment<Any extends Pick<Kernel, 'inEnvironment'>>(kernel: Any, environment?: Environment): Any {
  return (environment && (kernel.inEnvironment?.(environment) as Any | undefined)) ?? kernel;
}
