import { describe, expect, it } from 'vitest';
import { assign } from 'xstate';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { createModelKernel, type ModelOptions } from '../../../model/kernel.js';
import { CALL_NAMES, formatStep, type InspectableKernel } from '../../../model/vocabulary/index.js';
import { BUILT_IN } from './built-in.js';
import { explore } from './explore.js';
import { exploreSystem } from './explore-system.js';
import { promisesOfRules } from './liveness.js';
import { narrow } from './narrow.js';
import { OpenSpace } from './open-space.js';
import { countByXStateGraph } from './paths/logic.js';
import { checkDelays } from './property.js';
import { Search } from './search.js';
import { type Alphabet, type Sketch, smallSystem } from './small-system.js';

const model = createModelKernel();
const reference = createReferenceKernel();
const nucleus = createNucleusKernel();

function subject(sketch: Sketch, alphabet: Alphabet) {
  return { name: 'test', system: smallSystem({ clock: 65534, ...sketch }), alphabet };
}

function callsOf(manager: string) {
  return CALL_NAMES.filter((call) => call.startsWith(manager));
}

const tasks = subject({ tasks: [0, 1], table: [0, 1] }, { calls: callsOf('TS') });
const semaphores = subject({ tasks: [0, 0], counts: [1] }, { calls: callsOf('SF') });
const mailboxes = subject({ tasks: [0, 0], segments: 2, mailboxes: [1] }, { calls: callsOf('MB') });
const exchanges = subject(
  { tasks: [0, 0], exchanges: [{ size: 3, low: 1, high: 1, filled: 0 }] },
  { calls: callsOf('IT'), ticks: [0, 1] },
);

describe('a complete search', async () => {
  it.each([
    ['tasks', tasks, 360, 2664],
    ['semaphores', semaphores, 158, 1434],
    ['mailboxes', mailboxes, 64, 478],
    ['exchanges', exchanges, 440, 5488],
  ])(
    'of %s has the pinned size, as in @xstate/graph, and holds on all kernels',
    async (_, small, states, transitions) => {
      const result = await exploreSystem(small, [model, reference, nucleus]);
      expect(result).toMatchObject({ ok: true, complete: true, stoppedBy: null, states, transitions, findings: [] });
      expect(countByXStateGraph(model, new OpenSpace(model, small.system, small.alphabet))).toEqual({
        states,
        transitions,
      });
    },
  );

  it('says which properties were at stake', async () => {
    const verdicts = async (small: typeof tasks) =>
      (await exploreSystem(small, [model])).properties.map(({ verdict }) => verdict);
    expect(await verdicts(semaphores)).toEqual(['holds', 'holds', 'vacuous', 'vacuous']);
    expect(await verdicts(exchanges)).toEqual(['holds', 'holds', 'holds', 'vacuous']);
  });

  it('of the built-in systems makes every call', () => {
    expect(new Set(BUILT_IN.flatMap(({ alphabet }) => alphabet?.calls))).toEqual(new Set(CALL_NAMES));
  });
});

describe('a fault', async () => {
  const neverServes: ModelOptions = { provide: { semaphore: { guards: { countCoversHead: () => false } } } };

  it('in the model breaks an invariant, by a shortest path', async () => {
    const { ok, complete, findings } = await exploreSystem(semaphores, [createModelKernel(neverServes)]);
    expect({ ok, complete }).toEqual({ ok: false, complete: false });
    expect(findings[0].failure?.kind).toBe('invariant');
    expect(findings[0].scenario.steps.map(formatStep)).toEqual(['SF$RCIW(s1, 2)', 'SF$SEND(s1, 1)']);
  });

  it('in another kernel is blamed on it, with the trace that the rules give', async () => {
    const other = { ...createModelKernel(neverServes), name: 'other' };
    const [{ failure, scenario }] = (await exploreSystem(semaphores, [model, reference, other])).findings;
    expect(failure).toMatchObject({ kind: 'state', blamed: ['other'], step: 2 });
    expect(scenario.trace).toHaveLength(2);
  });

  it('at boot is found', async () => {
    const wrong = createModelKernel({ provide: { scheduler: { actions: { moveCursor: assign({}) } } } });
    expect((await exploreSystem(tasks, [wrong, reference, nucleus])).findings[0].failure).toMatchObject({
      step: 0,
      blamed: ['model'],
    });
  });

  it('that keeps the machines talking for ever is reported', async () => {
    const wrong = createModelKernel({ provide: { clock: { actions: { removeTimer: assign({}) } } } });
    expect((await exploreSystem(tasks, [wrong])).findings[0].message).toContain('never stop');
  });

  it('in restoring a snapshot is named as that', async () => {
    const forgetful: InspectableKernel = {
      name: 'forgetful',
      boot: (system) => Object.assign(createModelKernel().boot(system), { restore: () => {} }),
    };
    expect((await exploreSystem(tasks, [model, forgetful])).findings[0].message).toContain('from a snapshot');
  });
});

describe('liveness', () => {
  // Without the invariants, which would stop the search at these faults before a cycle closed.
  it.each<[string, typeof tasks, ModelOptions['provide']]>([
    ['a timed wait ends', semaphores, { clock: { actions: { advance: assign({}) } } }],
    ['a ready task runs if its class is in the table', tasks, { scheduler: { actions: { moveCursor: assign({}) } } }],
    ['a stopped line comes back on', exchanges, { exchange: { guards: { isBelowLow: () => false } } }],
  ])('"%s" is broken by a planted fault, and nothing else is', (name, { system, alphabet }, provide) => {
    const space = new OpenSpace(createModelKernel({ provide }), system, alphabet);
    const search = new Search(space);
    search.run();
    const broken = promisesOfRules(search.graph, space)
      .map((promise) => checkDelays(search.graph, space, promise))
      .filter(({ witness }) => witness !== undefined);
    expect(broken.map((checked) => checked.name)).toEqual([expect.stringContaining(name)]);
  });

  it('finds the starvation that a one-row table allows, and does not call it a fault of the kernel', async () => {
    const { ok, findings } = await exploreSystem(subject({ tasks: [0, 1] }, { calls: ['TS$DLAY'] }), [model]);
    expect(ok).toBe(true);
    expect(findings).toMatchObject([
      { kind: 'starvation', fault: false, loopFrom: 0, scenario: { steps: [{ op: 'tick' }] } },
    ]);
  });
});

describe('a limit', async () => {
  it.each([
    ['states', 50],
    ['seconds', 1e-9],
    ['megabytes', 1],
  ])('of %s leaves the run incomplete and no property proven', async (limit, value) => {
    const result = await explore([semaphores, { ...tasks, name: 'later' }], [model], { [limit]: value });
    expect(result).toMatchObject({ ok: true, complete: false, skipped: ['later'], systems: [{ stoppedBy: limit }] });
    expect(new Set(result.systems[0].properties.map(({ verdict }) => verdict))).toEqual(new Set(['unsettled']));
  });

  it('of time is heeded amid the moves of one state', async () => {
    const crowd = Array.from({ length: 30 }, (_, at) => ({ name: `t${at}`, priority: at, maxPriority: 0 }));
    const system = { ...tasks.system, priorities: 30, tasks: crowd };
    const { transitions } = await explore([{ name: 'crowd', system }], [model], { seconds: 1e-9 });
    expect(transitions).toBeLessThan(30 * 30);
  });

  it('is also what an abort signal sets', async () => {
    const result = await explore([semaphores], [model], {}, { signal: AbortSignal.abort() });
    expect(result).toMatchObject({ ok: true, complete: false, systems: [{ stoppedBy: 'interrupt' }] });
  });

  it('of states is exact', async () => {
    const { states } = await exploreSystem(mailboxes, [model]);
    expect(await explore([mailboxes], [model], { states })).toMatchObject({ complete: true });
    expect(await explore([mailboxes], [model], { states: states - 1 })).toMatchObject({
      complete: false,
      states: states - 1,
    });
    expect(await explore([mailboxes, tasks], [model], { states })).toMatchObject({ complete: false, states });
  });
});

it('takes a small system whole, and a large one in parts', () => {
  const parts = (sketch: Sketch) => narrow(subject(sketch, {}), model).map(({ name }) => name);
  expect(parts({ tasks: [0], counts: [0], mailboxes: [0] })).toEqual(['test']);
  expect(parts({ tasks: [0, 0, 0, 0, 0, 0], counts: [0] })).toEqual(['test, semaphore calls', 'test, task calls']);
  expect(
    parts({
      tasks: [0, 0],
      counts: [0, 0],
      segments: 1,
      mailboxes: [0],
      exchanges: [{ size: 3, low: 1, high: 1, filled: 0 }],
    }),
  ).toHaveLength(5);
});

it('reports its progress', async () => {
  const seen: unknown[] = [];
  await explore([semaphores], [model], {}, { onProgress: (progress) => seen.push(progress) });
  expect(seen[0]).toMatchObject({ system: 'test', frontier: expect.any(Number), depth: 2 });
});
