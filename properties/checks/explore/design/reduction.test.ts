import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseSystem } from '../../../harness/formats/index.js';
import { obstacleToReduction } from './reduced-space.js';
import {
  ask,
  compareSearches,
  design,
  exploreDesign,
  philosophers,
  reducibleDesigns,
  showsAgain,
  sleep,
  suspend,
} from './test-support.js';

it('keeps every verdict of random designs', async () => {
  const compared = [];
  for (const written of fc.sample(reducibleDesigns(), { seed: 1, numRuns: 8 }))
    compared.push(await compareSearches(written));
  expect(compared.flat()).toEqual(expect.arrayContaining(['deadlock', 'livelock']));
});

it('is used for a large design, whose deadlock is still a real run', async () => {
  const { reduced, states, findings } = await exploreDesign(philosophers(5, false));
  expect({ reduced, states }).toEqual({ reduced: true, states: 1363 });
  expect(findings).toMatchObject([{ kind: 'deadlock' }]);
  expect(findings[0].scenario.trace?.at(-1)?.running).toBeNull();
});

it('finds the deadlock of twelve philosophers long before it has seen their states, in a few steps for each', async () => {
  const { findings, stoppedBy } = await exploreDesign(philosophers(12, false));
  expect({ findings, stoppedBy }).toMatchObject({ findings: [{ kind: 'deadlock' }], stoppedBy: 'fault' });
  expect(findings[0].scenario.steps.length).toBeLessThan(5 * 12);
  expect(showsAgain(findings[0], parseSystem(philosophers(12, false)).design)).toHaveProperty('shown');
});

it.each([
  ['time limit', design({ s: 0 }, { a: [ask('s')] })],
  ['time limit', design({}, { a: [{ op: 'TS$WAIT', until: 1 }] })],
  ['priority', design({}, { a: [{ op: 'TS$SPRI', task: 'a', priority: 0 }] })],
  ['suspends another', design({}, { a: [suspend('b')], b: null })],
  ['section', design({}, { a: [sleep(1, { inside: 'p' })] }, { invariants: ['inside(p) < 2'] })],
  [
    'no row',
    {
      priorities: 2,
      tasks: [
        { name: 'a', program: [sleep(1)] },
        { name: 'b', priority: 1 },
      ],
    },
  ],
  ['rules', design({}, { a: [sleep(1)] }, { rules: { timeSlicing: false } })],
])('is not used where ticks do more than pass the CPU round: %s', (words, written) => {
  const parsed = parseSystem(written);
  expect(obstacleToReduction(parsed.system, parsed.design)).toContain(words);
});
