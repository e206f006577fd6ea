// Faults on paths that no measurement takes.

import { expect, it } from 'vitest';
import { createNucleusKernel, type NucleusSources } from '../../../impl/nucleus/kernel.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import { Times } from './analysis/times.js';
import { proveSafety } from './safety.js';
import { rarely, unannotated } from './test-support.js';
import { programOf } from './timing.js';

const program = (sources: NucleusSources) => programOf(createNucleusKernel({ sources }));
const inSend = (code: string) => edited('semaphore.asm', 'SF$SEND', 'CALL SF_SERVE', `${rarely(code)} CALL SF_SERVE`);

it('finds a long stretch, a deep stack and a false comment in sources without annotations', () => {
  const safety = proveSafety(
    program(
      unannotated({
        ...inSend('DI\n MVI L,40\nSPIN: DCR L\n JNZ SPIN\n EI'),
        ...edited('task.asm', 'TS$GPRI', 'LDAX B', `${rarely('PUSH B\n PUSH B\n POP B\n POP B')} LDAX B`),
        ...edited('mailbox.asm', 'MB_SET_EMPTY', 'RET', 'RNC\n INX D\n RET'),
      }),
    ),
  );
  // DI 4, MVI 7, 40 turns of 14 less 3, EI 4 and the CALL's 18.
  expect(safety.faults).toEqual([
    expect.stringMatching(/interrupts off for 590 T-states, from semaphore\.asm:\d+; the limit is 400/),
    expect.stringMatching(/takes 18 bytes of a task's stack/),
    expect.stringMatching(/^MB_SET_EMPTY can change D, E, which its Clobbers comment at mailbox\.asm:\d+/),
  ]);
  expect(safety.paths.taskStack.filter(({ file }) => file === 'task.asm')).toHaveLength(2);
  expect(safety.lost).toEqual([]);
});

it('gives no bound for a loop with interrupts off that depends on data, and shows the loop', () => {
  const safety = proveSafety(program(inSend('DI\n MOV L,D\nSPIN: DCR L\n JNZ SPIN\n EI')));
  expect(safety).toMatchObject({ maxInterruptsOff: null, taskStack: 16, systemStack: 34, faults: [] });
  expect(safety.unbounded).toEqual([expect.stringContaining('in a loop that has no bound')]);
  expect(safety.paths.maxInterruptsOff.map(({ text }) => text)).toEqual(['DI', 'MOV L,D', 'SPIN: DCR L', 'JNZ SPIN']);
});

it('bounds a new loop once it is annotated, and the other calls in any case', () => {
  const loop = (comment: string) => new Times(program(inSend(`MOV L,D\nSPIN: DCR L ${comment}\n JNZ SPIN`)));
  expect(loop('').call('SF$SEND')).toMatchObject({ what: 'has a loop with no @bound annotation' });
  expect(loop('').call('SF$INIT')).toEqual({ base: -572, perTask: 790, perClass: 0 });
  expect(loop('; @bound 2 * classes').call('SF$SEND')).toMatchObject({ perTask: 982, perClass: 28 });
});

it('lends a bound only to code that is unchanged', () => {
  const changed = unannotated(edited('time.asm', 'TM_WALK_BACK', 'MOV L,M', 'MOV L,M\n NOP'));
  expect(new Times(program(unannotated())).call('TS$DLAY')).toMatchObject({ perTask: 114 });
  expect(new Times(program(changed)).call('TS$DLAY')).toHaveProperty('what');
});
