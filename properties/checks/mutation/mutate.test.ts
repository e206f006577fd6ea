// What may count as a kill, and what the score makes of it.

import { expect, it, onTestFinished, vi } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { Rig } from '../../../impl/nucleus/rig/rig.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import { KernelFault } from '../../../model/vocabulary/index.js';
import { Checks, type Finding, testMutant } from './checks.js';
import { ControlFailure, mutate } from './mutate.js';
import { score } from './score.js';
import { chosenMutants, sampleOfMutants } from './selection.js';

const plan = { seed: 1, scenarios: 1, injections: 0, timing: false };
const checks = new Checks(plan);

const KILLED: Finding = { assembled: true, kill: { by: 'verify', message: '' } };
const ALIVE: Finding = { assembled: true };

function breakTheRig(error: Error) {
  const spy = vi.spyOn(Rig.prototype, 'step').mockImplementation(() => {
    throw error;
  });
  onTestFinished(() => spy.mockRestore());
}

it('nothing is scored if the unchanged nucleus fails', async () => {
  breakTheRig(new KernelFault('planted'));
  await expect(mutate(chosenMutants(['SF_TAKE']), { plan, workers: 1 })).rejects.toThrow(ControlFailure);
});

it('an error of the harness is no kill', async () => {
  breakTheRig(new TypeError('planted'));
  const finding = await testMutant(checks, { changes: [], observe: false });
  expect(finding).toEqual({ assembled: true, error: expect.stringContaining('planted') });
});

it('a mutant that does not assemble is no kill', async () => {
  const [change] = chosenMutants(['SF_TAKE+0:drop']).mechanical[0].changes;
  const finding = await testMutant(checks, { changes: [{ ...change, after: ['LDAX H'] }], observe: false });
  expect(finding).toEqual({ assembled: false, error: expect.stringContaining('semaphore.asm') });
});

it('a mutant on record as equivalent survives, although its bytes differ', async () => {
  for (const { id, changes } of chosenMutants(['equivalent']).mechanical) {
    expect(await testMutant(checks, { changes, observe: false }), id).toEqual(ALIVE);
  }
});

it('a nucleus that is only slow is killed by a bound', async () => {
  const slow = createNucleusKernel({ sources: edited('vectors.asm', 'VEC_LEAVE', 'EI', '') });
  const kill = await new Checks({ ...plan, injections: 500 }).kill(slow);
  expect(kill).toMatchObject({ by: 'races', message: expect.stringMatching(/^interrupts off: \d+ T-states/) });
});

it('the score is of all that assemble, equivalent or not, and must reach 95%', () => {
  const [equivalent] = chosenMutants(['equivalent']).mechanical;
  const others = chosenMutants(['SF_TAKE']).mechanical.slice(0, 20);
  const selection = { kind: 'sample', named: [], mechanical: [equivalent, ...others] } as const;
  const findings = [ALIVE, { assembled: false }, ...Array(19).fill(KILLED)];
  expect(score(selection, findings)).toMatchObject({
    ok: true,
    total: 20,
    killed: 19,
    survivors: [{ id: equivalent.id, equivalent: equivalent.equivalent }],
    unassembled: [others[0].id],
  });
  expect(score(selection, findings.with(1, ALIVE))).toMatchObject({ ok: false, total: 21, killed: 19 });
});

it('a high score does not excuse a named survivor, an error or a false record', () => {
  const { named, mechanical } = sampleOfMutants(1, 100);
  const [equivalent] = chosenMutants(['equivalent']).mechanical;
  const others = mechanical.filter((mutant) => !mutant.equivalent);
  const selection = { kind: 'sample', named: [named[0]], mechanical: [equivalent, ...others] } as const;
  const findings = [ALIVE, KILLED, { assembled: true, error: 'planted' }, ...others.slice(1).map(() => KILLED)];
  expect(score(selection, findings).shortfalls).toEqual([
    `${named[0].id} survived.`,
    `${others[0].id} made the harness itself fail.`,
    `${equivalent.id} died, though on record as equivalent.`,
  ]);
});
