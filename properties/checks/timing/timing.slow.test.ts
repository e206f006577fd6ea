// The whole check, on sources with and without annotations.

import { describe, expect, it } from 'vitest';
import { createNucleusKernel, type NucleusSources } from '../../../impl/nucleus/kernel.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import type { TimingResult } from './result.js';
import { proveSafety } from './safety.js';
import { rarely, unannotated } from './test-support.js';
import { checkTiming, programOf } from './timing.js';

const check = (sources: NucleusSources) => checkTiming(createNucleusKernel({ sources })) as TimingResult;
const inInit = (code: string) =>
  edited('semaphore.asm', 'SF$INIT', 'CALL SF_SET_COUNT', `CALL SF_SET_COUNT\n ${rarely(code)}`);
const WALK =
  'LDA WB_CONFIG + CONFIG_TIME_MASK\n CPI 15\n JC TM_WALK\n DI\nTM_WALK: MVI H,HIGH TASK_TIME_PREV\n MOV L,M';

describe.each([
  ['with annotations', (sources: NucleusSources) => sources],
  ['without', unannotated],
])('%s', (_, prepare) => {
  it.each([
    [
      'a walk with interrupts off if there are many chains',
      edited(
        'time.asm',
        'TM_WALK_BACK',
        'MVI H,HIGH TASK_TIME_PREV MOV L,M CALL TM_GOES_BEFORE JNC TM_WALK_BACK',
        `${WALK}\n CALL TM_GOES_BEFORE\n JNC TM_WALK\n EI`,
      ),
      /time\.asm:\d+ the nucleus keeps interrupts off in a loop/,
    ],
    ['a release with interrupts off', inInit('DI'), /interrupts off for \d{6} T-states/],
    [
      'a return with interrupts off',
      edited('task.asm', 'TS$GPRI', 'LDAX B', `${rarely('DI')} LDAX B`),
      /returns with interrupts off/,
    ],
    ['pushes in a loop', inInit('GROW: PUSH H\n DCR D\n JNZ GROW'), /bytes of the system stack/],
    ['recursion', edited('time.asm', 'TM_STOP', 'MVI H', `${rarely('CALL TM_STOP')} MVI H`), /recursive call/],
    ['a forgotten POP', edited('task.asm', 'TS$GPRI', 'LDAX B', `${rarely('PUSH D')} LDAX B`), /out of balance/],
    [
      'frames that pile up',
      edited('scheduler.asm', 'SCH_LEAVE', 'POP PSW', 'EI\n POP PSW\n JMP $+3'),
      /of a task's stack/,
    ],
    ['a macro that changes A', edited('calls.inc', 'LOCK', 'DAD SP', 'DAD SP\n MOV A,L'), /LOCK can change A,/],
    [
      'a vector that changes a flag',
      edited('vectors.asm', 'VEC_RST65', 'POP PSW', 'POP PSW\n STC'),
      /VEC_RST65 can change the flags/,
    ],
    ['a comment that lacks a register', edited('time.asm', 'TM_CHAIN', 'A, HL', 'A, H'), /TM_EXPIRE can change L,/],
  ])('finds %s', (_, sources, expected) => {
    const { faults, unbounded } = proveSafety(programOf(createNucleusKernel({ sources: prepare(sources) })));
    expect([...faults, ...unbounded].join(' ')).toMatch(expected);
  });
});

it('proves the same of sources without annotations, and says that they have none', () => {
  const { ok, proven } = check(unannotated());
  expect(ok).toBe(true);
  expect(proven).toMatchObject({ maxInterruptsOff: 400, taskStack: 16, systemStack: 34, unproven: [] });
  expect(proven?.unannotated).toEqual(['scheduler.asm', 'signal.asm', 'time.asm', 'wait.asm']);
});

it('passes a loop without a bound if interrupts are on, and says so', () => {
  const { ok, complete, proven } = check(inInit('SPIN: DCR D\n JNZ SPIN'));
  expect([ok, complete, proven?.calls.SF$INIT]).toEqual([true, false, null]);
  expect(proven?.unproven).toEqual([expect.stringMatching(/^No bound for SF\$INIT\. At semaphore\.asm:\d+/)]);
});

it('fails a jump that it cannot follow, unless the sources have no annotations', () => {
  const jump = inInit('XCHG\n PCHL');
  expect(check(jump)).toMatchObject({ ok: false, proven: { maxInterruptsOff: null } });
  expect(check(unannotated(jump))).toMatchObject({ ok: true, complete: false, proven: { maxInterruptsOff: null } });
});

it('drops a lent annotation that a run refutes', () => {
  const server = edited('semaphore.asm', 'SF_WAIT', 'LXI H,SF_SERVE', 'JMP $+6\nRELAY: JMP SF_SERVE\n LXI H,RELAY');
  expect(check(server)).toMatchObject({ ok: false, fault: expect.stringContaining('"@jumps SF_SERVE"') });
  expect(check(unannotated(server))).toMatchObject({ ok: true, proven: { tick: null } });
});
