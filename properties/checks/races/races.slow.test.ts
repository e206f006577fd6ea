// The search at its default size, on faults that need a crowd, a carry or a routine that signals more than once.

import { expect, it } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { planted } from '../../../impl/nucleus/test-support.js';
import { checkRaces } from './races.js';
import { LOCK_DROPPED_IN_CROWD, ONE_SIGNAL_ASSUMED, TORN_CLOCK } from './test-support.js';

const LOOK_AT_COUNT = 'LXI H,SEMAPHORE_COUNT / DAD B / MOV A,M / INX H / ORA M';

it.each([
  ['a clock that is read in two bytes', TORN_CLOCK, 1],
  ['a routine that is taken to signal once', ONE_SIGNAL_ASSUMED, 5],
  ['the lock dropped after 32 waiters', LOCK_DROPPED_IN_CROWD, 34],
  [
    'a count that is read in two bytes',
    planted(
      'semaphore.asm',
      'SF$RCNW',
      'XRA A',
      `MOV A,D / ORA E / JZ $+14 / ${LOOK_AT_COUNT} / MVI A,ST_UNAVAILABLE / RZ / XRA A`,
    ),
    4,
  ],
  [
    'a position that is taken in two steps if 128 are filled',
    planted('interrupt.asm', 'IT$TSNW', 'DCR M', 'ORA M / JP $+8 / DCR A / MOV M,A / XRA A / RET / XRA A / DCR M'),
    2,
  ],
  [
    'a wake-up that is lost if it comes behind that of a task above 128',
    planted('lock.asm', 'LK_DRAIN_WAKE_UP', 'ORA A JNZ SCH_WAKE', 'DCR A / CPI 80H / JC SCH_WAKE / XRA A'),
    260,
  ],
  [
    'a count of ticks owed that is torn when it borrows',
    planted(
      'lock.asm',
      'LK_DRAIN',
      'DCX H CALL LK_OWE',
      'MOV A,L / ORA A / DCX H / JNZ $+6 / EI / NOP / DI / CALL LK_OWE',
    ),
    1,
  ],
])('finds %s', { timeout: 300_000 }, async (_, sources, mostSteps) => {
  const { counterexample } = await checkRaces(createNucleusKernel({ sources }), { seed: 1 });
  expect(counterexample?.race).toBeDefined();
  expect(counterexample?.steps.length).toBeLessThanOrEqual(mostSteps);
});

it('gives the same result on two threads as on one', { timeout: 120_000 }, async () => {
  for (const [sources, injections] of [[{}, 60_000] as const, [LOCK_DROPPED_IN_CROWD, 200_000] as const]) {
    const run = (workers: number) => checkRaces(createNucleusKernel({ sources }), { seed: 2, injections, workers });
    expect({ ...(await run(2)), seconds: 0 }).toEqual({ ...(await run(1)), seconds: 0 });
  }
});
