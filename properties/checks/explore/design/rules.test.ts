import { describe, expect, it } from 'vitest';
import { createReferenceKernel } from '../../../../impl/reference/kernel.js';
import { PRESET_NAMES, PRESETS, WORD_MAX } from '../../../../model/vocabulary/index.js';
import { parseSystem } from '../../../harness/formats/index.js';
import { exploreSystem } from '../explore-system.js';
import { OpenSpace } from '../open-space.js';
import { Search } from '../search.js';
import { ask, design, give, kindsIn, model, resume, sleep, suspend, take } from './test-support.js';

const kernels = [model, createReferenceKernel()] as const;
const lockers = { a: [take('s'), give('s', { inside: 's' })], b: [take('s'), give('s', { inside: 's' })] };

describe('the verdict on a design follows the rules', () => {
  it.each([
    ['a lock that is handed over is fair', lockers, { preemption: true }, []],
    ['one whose waiter must try again is not', lockers, { semaphoreGrant: 'retry' }, ['starvation']],
    ['equals take turns with slices', { a: [sleep(0)], b: [sleep(0)] }, { tieBreak: 'free' }, []],
    [
      'and need not without them',
      { a: [sleep(0)], b: [sleep(0)] },
      { tieBreak: 'free', timeSlicing: false },
      ['starvation'],
    ],
    [
      'one resume undoes two suspends',
      { a: [sleep(1)], b: [suspend('a'), suspend('a'), resume('a'), suspend('b')] },
      {},
      [],
    ],
    [
      'unless they nest',
      { a: [sleep(1)], b: [suspend('a'), suspend('a'), resume('a'), suspend('b')] },
      { secondSuspend: 'nests' },
      ['deadlock'],
    ],
  ])('%s', async (_, programs, rules, kinds) => {
    expect(await kindsIn(design({ s: 1 }, programs, { rules }))).toEqual(kinds);
  });

  it('down to who runs first', async () => {
    const programs = {
      a: [{ op: 'set', variable: 'up', to: 1 }, suspend('a')],
      b: [{ op: 'assert', that: 'up' }, suspend('b')],
    };
    const under = (tieBreak) =>
      kindsIn(design({}, programs, { variables: [{ name: 'up' }], rules: { timeSlicing: false, tieBreak } }));
    expect([await under('fifo'), await under('free')]).toEqual([[], ['assertion']]);
  });
});

it.each(PRESET_NAMES)('under %s, the reference kernel can take every branch', async (name) => {
  const programs = {
    a: [ask('s', { on: { timeout: 'rest' } }), give('s'), sleep(0, { label: 'rest' })],
    b: [take('s'), sleep(1), give('s')],
  };
  const bounded = { name, ...parseSystem(design({ s: 1 }, programs, { rules: PRESETS[name].rules })) };
  const { complete, findings } = await exploreSystem(bounded, kernels);
  expect({ complete, failures: findings.flatMap(({ failure }) => failure ?? []) }).toEqual({
    complete: true,
    failures: [],
  });
});

it("finds the states that the model's own successors lead to", () => {
  const { system } = parseSystem(design({ s: 0 }, { a: null, b: null }, { rules: PRESETS.freertos.rules }));
  const space = new OpenSpace(model, system, { calls: ['SF$RCRW', 'SF$SEND', 'TS$DLAY'], units: [1], ticks: [0, 2] });
  const search = new Search(space);
  search.run();

  const instance = model.boot(system);
  const keyOf = (snapshot) => {
    instance.restore(snapshot);
    const state = instance.state();
    const distance = (owner, value) => (owner.due ? 0 : (value - state.clock) & WORD_MAX);
    const text = JSON.stringify({ ...state, clock: 0 }, function (key, value) {
      return key === 'deadline' && value !== null ? distance(this, value) : value;
    });
    return state.semaphores[0].count > 1 ? undefined : text;
  };
  const reached = new Map(instance.boots().map((snapshot) => [keyOf(snapshot), snapshot]));
  for (const snapshot of reached.values()) {
    for (const step of space.steps) {
      instance.restore(snapshot);
      for (const next of instance.successors(step)) {
        const key = keyOf(next.snapshot);
        if (key !== undefined) reached.set(key, next.snapshot);
      }
    }
  }
  const vector = new Int32Array(search.graph.store.width);
  const ours = Array.from({ length: search.graph.store.size }, (_, state) => {
    search.graph.store.copy(state, vector);
    return keyOf([...vector].map((cell) => space.numbered.cell(cell)));
  });
  expect(new Set(ours)).toEqual(new Set(reached.keys()));
  expect(reached.size).toBeGreaterThan(50);
});
