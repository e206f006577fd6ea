import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import type { NucleusSources } from '../../../impl/nucleus/sources.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import { type Found, SHORT, Sweep, type SweepOptions } from './sweep.js';

/** IT$TSNW takes a position in three instructions, and so undoes a signal that comes between them. */
export const TORN_TAKE: NucleusSources = edited('interrupt.asm', 'IT$TSNW', 'DCR M', 'MOV A,M\nDCR A\nMOV M,A\nXRA A');

/** SF$SEND adds to a count that it read before it took the lock. Only another task's call can show that. */
export const STALE_COUNT: NucleusSources = edited(
  'semaphore.asm',
  'SF$SEND',
  `LOCK LXI H,SEMAPHORE_COUNT DAD B MOV A,M ADD E MOV E,A INX H MOV A,M ADC D MOV D,A MVI A,ST_OVERFLOW JC LK_RETURN`,
  'LXI H,SEMAPHORE_COUNT\nDAD B\nMOV A,M\nADD E\nMOV E,A\nINX H\nMOV A,M\nADC D\nMOV D,A\nMVI A,ST_OVERFLOW\nRC\nLOCK',
);

/** Of the ticks that find the lock held, all but one are lost. */
export const ONE_TICK_OWED: NucleusSources = edited('lock.asm', 'LK_DEFER_TICK', 'LHLD TICKS_OWED', 'LXI H,0');

/** Stops at the first failure, which may be one that needs no interrupt. */
export function shortSweep(
  nucleus: NucleusKernel,
  { seed = 1, injections: least = 20_000 }: Partial<SweepOptions> = {},
): { injections: number; maxInterruptsOff: number; found?: Found } {
  const sweep = new Sweep(nucleus, { seed, injections: least }, SHORT);
  let found: Found | undefined;
  while (found === undefined && !sweep.done) found = sweep.next();
  const { injections, maxInterruptsOff } = sweep.tally;
  return { injections, maxInterruptsOff, found };
}
