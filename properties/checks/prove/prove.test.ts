// If these fail with "does not support", the model, the rig, the decoder or an invariant has begun to do something with
// a number that cannot be done symbolically. docs/internals/proof-engine.md has the rules.

import { expect, test } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { plainSystem } from '../../../model/vocabulary/index.js';
import { runLockstep } from '../../harness/lockstep/lockstep.js';
import { applyChanges } from '../mutation/source.js';
import { valueMutants } from '../mutation/values.js';
import { Induction } from './induction.js';
import { loadProgram } from './load-program.js';
import { proveSystem } from './prove-system.js';
import { Structures } from './structures.js';
import { Numbers } from './symbolic/numbers.js';
import { proofSystems } from './systems.js';

const named = (wanted) => proofSystems().find(({ name }) => name === wanted);

async function inductionOn(shape, calls) {
  const structures = new Structures(await loadProgram(), new Numbers(), shape);
  // Booting with every `filled` takes seconds, and is left to the slow tests.
  const { numbers, system, bootable } = structures;
  const few = numbers.bdd.all(system.exchanges.map(({ filled }) => numbers.compare('<', filled, 2)));
  structures.bootable = [numbers.bdd.and(bootable[0], few), ...bootable.slice(1)];
  return new Induction(structures, calls);
}

test.each([
  ['semaphores', 2, ['SF$RCRW', 'SF$SEND']],
  ['mailboxes', 1, ['MB$SEND', 'MB$RCAW']],
  ['exchanges', 1, ['IT$CNNW', 'IT$ENAB', 'IT$TSIW', 'IT$ACKN', 'IT$SIGN']],
  ['tasks', 1, ['TS$SPRI', 'TS$GPRI', 'TS$SUSP']],
])('the induction closes for %s with %i tasks and %j', async (name, count, calls) => {
  const { shape } = named(name);
  const classes = name === 'semaphores' && { priorities: 1, table: [0], timeChains: 2 };
  const induction = await inductionOn({ ...shape, ...classes, tasks: shape.tasks.slice(0, count) }, calls);
  while (!induction.closed) induction.advance();
  expect(induction.failures.map(({ message }) => message)).toEqual([]);
  expect(induction.done).toBeGreaterThan(5);
  expect(induction.paths).toBeGreaterThan(induction.proofs);
});

test('a call that could never be made is refused', async () => {
  await expect(inductionOn(plainSystem('t1'), ['SF$SEND'])).rejects.toThrow(/vacuous/);
});

test('a fault that needs one pair of values gives a scenario that fails', async () => {
  const { changes, system } = valueMutants().find(({ id }) => id === 'SF_TAKE+pair:value');
  const sources = applyChanges(changes);
  const { scenario } = await proveSystem({ ...named(system), calls: ['SF$RCNW'] }, sources);
  expect(scenario).toMatchObject({ system: { semaphores: [{ count: 23063 }] }, steps: [{ units: 4321 }] });
  expect(runLockstep([createModelKernel(), createNucleusKernel({ sources })], scenario)).toMatchObject({ step: 1 });
});
