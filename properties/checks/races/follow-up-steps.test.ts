import { expect, it } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import { parseSystem } from '../../harness/formats/index.js';
import { seededRandom } from '../../harness/generation/random.js';
import { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import { CheckedNucleus } from './checked-nucleus.js';
import { Injector } from './injector.js';
import { drawProfile } from './scenarios.js';
import { Tally } from './tally.js';

it('brings out damage that the abstract state does not show', () => {
  // A tick inside a call spoils the end of the wake-up list, which only the next wake-up reads.
  const spoil = 'JZ LK_SOUND\nMVI A,1\nSTA WAKE_TAIL\nJMP SCH_LEAVE\nLK_SOUND:';
  const nucleus = createNucleusKernel({ sources: edited('lock.asm', 'LK_PARK', 'JNZ SCH_LEAVE', spoil) });
  const { system } = parseSystem({
    tasks: [{ name: 'a' }, { name: 'b' }],
    exchanges: [{ name: 'x', size: 1, low: 1, high: 1 }],
  });
  const random = seededRandom(1);
  const builder = new ScenarioBuilder(random, drawProfile(random), system);
  const injector = new Injector(new CheckedNucleus(nucleus.boot(system), system), builder, new Tally());
  injector.play({ op: 'IT$CNNW', exchange: 'x' });
  injector.play({ op: 'IT$TSIW', exchange: 'x' });
  injector.play({ op: 'TS$DLAY', ticks: 0 });

  expect(() => {
    for (let round = 0; round < 10; round++) injector.race([], { op: 'tick' }, () => true);
  }).toThrow('no serial order');
  const { steps, race } = injector.scenario();
  expect([race?.step, steps.at(-1)]).toEqual([3, { op: 'IT$SIGN', exchange: 'x' }]);
});
