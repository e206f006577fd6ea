import { expect, it } from 'vitest';
import { edited } from '../../impl/nucleus/test-support.js';
import { applyChanges } from '../../properties/checks/mutation/source.js';
import { clockIs, field, lowers, pairIs, valueMutant, valueMutants } from '../../properties/checks/mutation/values.js';
import { scratchFolder, termes } from '../test-support.js';
import { reportedText } from './report/test-support.js';

async function prove(...args) {
  const { status, stdout } = await termes(['prove', '--json', '--out', scratchFolder(), ...args]);
  return { status, ...JSON.parse(stdout) };
}

const planted = (at, when, effect, spare) =>
  applyChanges(valueMutant({ name: '', description: '', system: '', at, when, effect, spare }).changes);
const sourcesOf = (wanted) => applyChanges(valueMutants().find(({ id }) => id === wanted).changes);

it('gives the same result on any number of threads', async () => {
  const args = ['--tasks', '1', '--only', 'tasks,semaphores,mailboxes,table', '--workers'];
  const [one, two] = [await prove(...args, '1'), await prove(...args, '2')];
  expect(one).toMatchObject({ status: 0, complete: true });
  expect({ ...two, seconds: 0 }).toEqual({ ...one, seconds: 0 });
});

it('proves an exchange, from a boot with any ring', async () => {
  expect(await prove('--tasks', '1', '--only', 'exchanges')).toMatchObject({ status: 0, complete: true });
});

it.each([
  ['a sum', 'semaphores', 1, sourcesOf('SFSEND+sum:value')],
  ['a margin that the state does not show', 'exchanges', 6, sourcesOf('IT_CREATE_FIELDS+pair:value')],
  [
    'a waiter and the clock',
    'semaphore-queue',
    2,
    planted(['semaphore.asm', 'SF_SERVE', 'CALL SF_TAKE'], [...pairIs('DE', 777), ...clockIs(50000)], lowers('E'), 'B'),
  ],
  [
    'forty held positions',
    'exchanges',
    42,
    planted(
      ['interrupt.asm', 'IT$ACKN', 'MOV H,B'],
      [
        [field('EXCHANGE_FILLED'), 30],
        ['LDAX B', 11],
        [field('EXCHANGE_EMPTY'), 81],
      ],
      'MOV L,A / LDAX B / ADD L / STAX B',
      'D',
    ),
  ],
  [
    'garbage in a register',
    'tasks',
    1,
    planted(['task.asm', 'TS_MOVE', 'PUSH H'], [['MOV A,D', 0x5a]], 'ANA E / XRA E / MOV E,A', 'B'),
  ],
  ['a stale byte of RAM', 'semaphores', 3, edited('task.asm', 'TS$SUSP', 'INR     H', 'NOP')],
])('a fault that needs %s comes back as a scenario that replay fails', async (_, system, steps, sources) => {
  const nucleus = scratchFolder(sources);
  const out = scratchFolder();
  const { status, stdout } = await termes(['prove', '--nucleus', nucleus, '--only', system, '--json', '--out', out]);
  const { counterexample } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(counterexample.steps.length).toBeLessThanOrEqual(steps);
  expect(await reportedText(out)).toContain(`prove fault: ${counterexample.explanation.sentence}`);
  expect((await termes(['replay', counterexample.file, '--nucleus', nucleus, '--out', out])).status).toBe(1);
  expect((await termes(['replay', counterexample.file, '--out', out])).status).toBe(0);
});

it('a failure that no run can reach is no pass, and has no scenario', async () => {
  // An absolute limit is never 0C000H ticks away, but no invariant says so.
  const far = [
    ['LDA TASK_STATE + 1', 6],
    ['LDA TASK_DEADLINE_HI + 1 / SUB H', 0xc0],
  ];
  const nucleus = scratchFolder(planted(['scheduler.asm', 'SCH_TICK', 'SHLD CLOCK'], far, lowers('L'), 'B'));
  const result = await prove('--nucleus', nucleus, '--tasks', '1', '--only', 'timer-queue');
  expect(result).toMatchObject({ status: 1, ok: false, complete: false, unreached: { step: 'tick' } });
  expect(result.counterexample).toBeUndefined();
});
