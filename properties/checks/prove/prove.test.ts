// If these fail with "does not support", the model, the rig, the decoder or an invariant has begun to do something with
// a number that cannot be done symbolically. docs/prove.md lists what they must keep to.

import { expect, test } from 'vitest';
import { prove } from './prove.js';
import { proofSystems } from './systems.js';

const named = (tasks, ...names) => proofSystems(tasks).filter(({ name }) => names.includes(name));

test('small systems are proven', async () => {
  const [semaphores] = named(2, 'semaphores');
  const pair = { ...semaphores, shape: { ...semaphores.shape, priorities: 1, table: [0], timeChains: 2 } };
  const result = await prove([{ ...pair, calls: ['SF$RCRW', 'SF$SEND'] }, ...named(1, 'tasks', 'mailbox-queue')]);
  expect(result).toMatchObject({ ok: true, complete: true });
  expect(result.systems.map(({ proofs }) => proofs > 20)).toEqual([true, true, true]);
});
