import { describe, expect, test } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { formatStep } from '../../../model/vocabulary/index.js';
import { parseScenario } from '../formats/index.js';
import { scenarioOfRun, scenarios } from '../generation/scenarios.js';
import { kernelTest } from '../lockstep/scenario-test.js';
import { misled } from '../lockstep/test-support.js';
import { withoutState } from '../lockstep/trace.js';
import { narrowBuffers } from './buffers.js';
import { shrink } from './shrink.js';

/** From observations alone, as through an adapter. */
function judgeOf(deception) {
  const judge = kernelTest([withoutState(createReferenceKernel()), withoutState(misled(deception, 'yours'))]);
  return { ...judge, comparesStates: false };
}

async function find(judge, space = {}) {
  const arbitrary = scenarios(space);
  for (let run = 0; run < 5000; run++) {
    const scenario = scenarioOfRun(arbitrary, 1, run);
    const failure = await judge.run(scenario);
    if (failure) return { scenario, failure };
  }
  throw new Error('the fault was not found');
}

async function failing(judge, input) {
  const scenario = parseScenario(input);
  return { scenario, failure: await judge.run(scenario) };
}

const changing = (op, change) => ({
  step: (step, ...rest) => (step.op === op ? { ...step, ...change(step, ...rest) } : step),
});
const delayIsAByte = changing('TS$DLAY', ({ ticks }) => ({ ticks: ticks & 255 }));
const thirdWaiterAsksForMore = changing('SF$RCIW', ({ units }, { semaphores }) => ({
  units: semaphores.some(({ waiters }) => waiters.length >= 2) && units === 1 ? 2 : units,
}));

// With the length of the shortest scenario that shows each.
const FAULTS = [
  ['a delay is cut to a byte', delayIsAByte, 1],
  ['the third waiter asks for a unit more', thirdWaiterAsksForMore, 4],
  [
    'a timed connect lasts a tick longer',
    changing('IT$CNRW', ({ ticks }) => ({ ticks: ticks && (ticks + 1) & 0xffff })),
    3,
  ],
  [
    'tasks past the 128th are taken for the first',
    changing('TS$SUSP', ({ task }, _, { tasks }) => ({
      task: tasks.findIndex(({ name }) => name === task) >= 128 ? tasks[0].name : task,
    })),
    1,
  ],
  [
    'the lower margin is one too low',
    {
      system: (system) => ({
        ...system,
        exchanges: system.exchanges.map((x) => ({ ...x, low: Math.max(1, x.low - 1) })),
      }),
    },
    4,
  ],
];

describe('a fault is found and shrunk to within a step of the shortest scenario', () => {
  test.each(FAULTS)('%s', async (_, deception, shortest) => {
    const judge = judgeOf(deception);
    const { scenario, failure } = await shrink(judge, await find(judge));
    expect(scenario.steps.length - shortest, scenario.steps.map(formatStep).join(' ')).toBeOneOf([0, 1]);
    expect(parseScenario(scenario)).toEqual(scenario);
    expect(await judge.run(scenario)).toEqual(failure);
  });
});

const padded = {
  system: {
    priorities: 3,
    table: [2, 1, 0, 1],
    timeChains: 8,
    clock: 65000,
    tasks: ['boss', 'clerk', 'porter'].map((name) => ({ name, priority: 1 })),
    semaphores: [{ name: 'till', count: 40 }],
    segments: [{ name: 'note' }],
    mailboxes: [{ name: 'tray', segments: ['note'] }],
  },
  steps: [
    { op: 'tick' },
    { op: 'MB$RCNW', mailbox: 'tray' },
    { op: 'tick', times: 7 },
    { op: 'SF$SEND', semaphore: 'till', units: 3 },
    { op: 'TS$DLAY', ticks: 1030 },
    { op: 'tick', times: 3 },
    { op: 'tick', times: 9 },
  ],
};

test('the system and the numbers shrink too, and names stay', async () => {
  const judge = judgeOf(delayIsAByte);
  const { scenario } = await shrink(judge, await failing(judge, padded));
  const { name } = scenario.system.tasks[0];
  expect(['boss', 'clerk', 'porter']).toContain(name);
  expect(scenario).toEqual(parseScenario({ system: { tasks: [{ name }] }, steps: [{ op: 'TS$DLAY', ticks: 256 }] }));
});

test('a system that must stay, stays', async () => {
  const judge = judgeOf(delayIsAByte);
  const found = await failing(judge, padded);
  const { scenario } = await shrink(judge, found, { keepSystem: true });
  expect(scenario.system).toEqual(found.scenario.system);
  expect(scenario.steps).toEqual([{ op: 'TS$DLAY', ticks: 256 }]);
});

test('steps that only choose who makes the next call go, although none can go alone', async () => {
  const judge = judgeOf(changing('TS$SUSP', ({ task }, { running }) => (task === running ? { op: 'TS$TOKEN' } : {})));
  const found = await failing(judge, {
    system: { tasks: ['a', 'b', 'c', 'd'].map((name) => ({ name })) },
    steps: [{ op: 'tick' }, { op: 'TS$DLAY', ticks: 9 }, { op: 'tick' }, { op: 'TS$SUSP', task: 'd' }],
  });
  expect((await shrink(judge, found, { effort: 0 })).scenario.steps).toHaveLength(1);
});

test('a buffer shrinks together with the steps that fill it', async () => {
  const refusesTheLast = (step, { exchanges: [{ filled }] }, { exchanges: [{ size }] }) =>
    step.op === 'IT$SIGN' && filled === size - 1 && filled > 0 ? { op: 'tick' } : step;
  const judge = judgeOf({
    step: (step, state, system) => (system.exchanges.length > 0 ? refusesTheLast(step, state, system) : step),
  });
  const { system, steps } = parseScenario({
    system: { tasks: [{ name: 'a' }], exchanges: [{ name: 'x', size: 200, low: 1, high: 200 }] },
    steps: Array(200).fill({ op: 'IT$SIGN', exchange: 'x' }),
  });
  const [edit] = narrowBuffers({ system, steps });
  expect(edit().system.exchanges).toMatchObject([{ size: 2, low: 1, high: 2 }]);
  expect(edit().steps).toHaveLength(3);
  expect(await judge.run(edit())).toMatchObject({ step: 2 });
});

test('the result is the same each time, however many candidates are in flight', async () => {
  const judge = judgeOf(thirdWaiterAsksForMore);
  const found = await find(judge);
  const once = await shrink(judge, found, { effort: 0.05 });
  expect(await shrink({ ...judge, window: 16 }, found, { effort: 0.05 })).toEqual(once);
});

test('shrinking does not slip to a call that the kernel lacks', async () => {
  const late = changing('SF$RCRW', ({ ticks }) => ({ ticks: ticks && ticks + 1 }));
  const lacksTaskManager = (step) => (step.op.startsWith('TS') ? { op: 'TS$TOKEN' } : late.step(step));
  const judge = judgeOf({ step: lacksTaskManager });
  const { scenario } = await shrink(judge, await find(judge, { calls: ['SF$RCRW'] }), { effort: 0.2 });
  expect(scenario.steps.map(formatStep)).toEqual(['SF$RCRW(s1, 1, 1)', 'tick']);
});
