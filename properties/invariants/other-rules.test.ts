import { expect, it } from 'vitest';
import { createReferenceKernel } from '../../impl/reference/kernel.js';
import { PRESETS, type Rules, withRules } from '../../model/vocabulary/index.js';
import { scenarioOfRun, scenarios } from '../harness/generation/scenarios.js';
import { erraticChooser, rulesOfSeed } from '../harness/generation/test-support.js';
import { ALL_INVARIANTS, checkState, checkStep, INVARIANTS } from './index.js';

/** The first violation when the kernel keeps other rules than the system's, or shows a spoiled state. */
function firstViolation({ system, steps }, seed, actual: Partial<Rules> = {}, spoil = (state) => state) {
  const kept = system.rules && { ...system.rules, ...actual };
  const instance = createReferenceKernel(erraticChooser(seed)).boot(withRules(system, kept));
  let before = instance.state();
  for (const step of steps) {
    const observation = instance.step(step);
    const after = spoil(instance.state());
    const violation = checkState(system, after) ?? checkStep(system, before, step, observation, after);
    if (violation) return violation;
    before = after;
  }
  return undefined;
}

it('all hold for the reference kernel, whatever the rules and however it breaks ties', () => {
  for (let seed = 0; seed < 120; seed++) {
    const scenario = scenarioOfRun(scenarios({ rules: rulesOfSeed(seed), interrupts: true }), 1, seed);
    expect(firstViolation(scenario, seed), `seed ${seed}`).toBeUndefined();
  }
});

const { freertos, ucos, chibios, rtx } = PRESETS;
const eachTask = (change) => (state) => ({
  ...state,
  tasks: state.tasks.map((task) => ({ ...task, ...change(task) })),
});

/** The invariant, the rules claimed, and what the kernel does instead. */
const FLAWS = [
  ['no ready task is above the running one', ucos.rules, { preemption: false }],
  ['a task loses the CPU only as the rules allow', { ...ucos.rules, timeSlicing: false }, { timeSlicing: true }],
  ['turns are fair', ucos.rules, { timeSlicing: false }],
  ['each suspension needs its own resume', ucos.rules, { secondSuspend: 'ok' }],
  ['no suspended task waits', rtx.rules, { suspendedWaiter: 'keepsWaiting' }],
  ['waiters join by priority and are served in order', freertos.rules, { waiterOrder: 'fifo' }],
  ['no waiter stands behind a lower one', ucos.rules, { waiterOrder: 'priorityAtEntry' }],
  [
    'a second try keeps its request and its deadline',
    freertos.rules,
    {},
    eachTask(({ retry }) => retry && { retry: { ...retry, due: false } }),
  ],
  ['a second try takes what is there', freertos.rules, {}, wakeNobody],
  ['some waiter asks for more than the count', ucos.rules, {}, offerUnit],
  ['each reservation has its segment', chibios.rules, {}, eachTask(() => ({ reservation: undefined }))],
  ['nobody waits beside an unreserved segment', chibios.rules, { mailboxGrant: 'retry' }],
  ['a send overflows exactly when the mailbox is full', chibios.rules, { mailboxCapacity: 5 }],
] as const;

/** A task that a send woke is shown back at the head of its queue, if its wait had no limit. */
function wakeNobody(state) {
  const task = state.tasks.find(({ retry }) => retry?.kind === 'semaphore' && retry.deadline === null);
  if (!task) return state;
  const { name, retry } = task;
  return {
    ...eachTask((each) => each === task && { wait: retry, retry: undefined })(state),
    ready: state.ready.map((chain) => chain.filter((other) => other !== name)),
    semaphores: state.semaphores.map((s) => (s.name === retry.object ? { ...s, waiters: [name, ...s.waiters] } : s)),
  };
}

/** Each semaphore with waiters has a unit. */
function offerUnit(state) {
  return { ...state, semaphores: state.semaphores.map((s) => (s.waiters.length > 0 ? { ...s, count: 1 } : s)) };
}

it.each(FLAWS.map(([name, ...flaw]) => ({ name, flaw })))(
  '"$name" can fail',
  ({ name, flaw: [rules, actual, spoil] }) => {
    const arbitrary = scenarios({ rules });
    let run = 0;
    while (run < 500 && firstViolation(scenarioOfRun(arbitrary, 1, run), run, actual, spoil)?.invariant !== name) run++;
    expect(run).toBeLessThan(500);
  },
);

it('has a flaw for each invariant that TERMES lacks', () => {
  const others = ALL_INVARIANTS.map(({ name }) => name).filter((name) => !INVARIANTS.includes(name));
  expect(FLAWS.map(([name]) => name)).toEqual(others);
});
