import type { NucleusKernel } from '../../../impl/nucleus/kernel.js';
import type { NucleusSources } from '../../../impl/nucleus/sources.js';
import { edited, planted } from '../../../impl/nucleus/test-support.js';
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

/** TS$WAIT reads the clock a byte at a time before it takes the lock. */
export const TORN_CLOCK: NucleusSources = planted(
  'task.asm',
  'TS$WAIT',
  'MVI A',
  'LDA CLOCK / SUB C / LDA CLOCK + 1 / SBB B / RZ / MVI A',
);

/** SF$INIT lets go of the lock after every 32 waiters. */
export const LOCK_DROPPED_IN_CROWD: NucleusSources = edited(
  'semaphore.asm',
  'SF$INIT',
  'SF_RELEASE: LDAX B ORA A JZ LK_OK LXI D,ST_RESET CALL WT_END_FIRST JMP SF_RELEASE',
  `PUSH D\nMVI L,32\nSF_RELEASE: LDAX B\nORA A\nJZ LK_OK\nPUSH H\nLXI D,ST_RESET\nCALL WT_END_FIRST\nPOP H\nDCR L
   JNZ SF_RELEASE\nPOP D\nLHLD CALLER_SP\nSPHL\nJMP SF$INIT`,
);

/** After an IT routine, the last task that it woke is taken for the first. */
export const ONE_SIGNAL_ASSUMED: NucleusSources = {
  ...planted('lock.asm', 'LK_DRAIN_WAKE_UP', 'LXI H', 'PUBLIC LK_DRAIN_WAKE_UP / LXI H'),
  ...planted(
    'vectors.asm',
    'VEC_LEAVE',
    'JMP SCH_LEAVE',
    'EXTRN LK_DRAIN_WAKE_UP / LDA WAKE_TAIL / ORA A / JZ SCH_LEAVE / DI / JMP LK_DRAIN_WAKE_UP',
  ),
};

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
