// Each choice and each freedom, as a short script. A line is a step and every observation that the rules allow for it:
// who then runs (- for nobody), each return, and the sign. The script goes on from the first.

import { describe, expect, it } from 'vitest';
import { explain, TooManyStates } from './explain.js';
import { createModelKernel } from './kernel.js';
import {
  CALLS,
  type CallName,
  type Observation,
  plainSystem,
  type Rules,
  type Step,
  type System,
  TERMES_RULES,
  withRules,
} from './vocabulary/index.js';

const model = createModelKernel();
const plain = createModelKernel({ plain: true });

/** Tasks are written with their priorities, as in `a0 b1`. */
function systemOf(rules: Partial<Rules>, tasks: string): System {
  const system = {
    ...plainSystem(),
    priorities: 3,
    tasks: tasks.split(' ').map((task) => ({ name: task.slice(0, -1), priority: Number(task.at(-1)), maxPriority: 0 })),
    semaphores: [{ name: 's', count: 0 }],
    segments: [{ name: 'g' }, { name: 'h' }],
    mailboxes: [{ name: 'm', segments: [] }],
  };
  return withRules(system, { ...TERMES_RULES, ...rules });
}

/** A leading ! makes a send come from an interrupt. */
function stepOf(text: string): Step {
  const [name, ...values] = text.replace('!', '').split(' ');
  if (name === 'tick') return { op: 'tick', times: Number(values[0] ?? 1) };
  const op = `${name.slice(0, 2)}$${name.slice(2)}` as CallName;
  const args = CALLS[op].args.map((key, at) => [key, /^\d/.test(values[at]) ? Number(values[at]) : values[at]]);
  return { op, ...Object.fromEntries(args), ...(text.startsWith('!') && { by: 'interrupt' }) };
}

function textOf({ running, returns, sign }: Observation): string {
  const returned = returns.map(({ task, status, value }) => `${task}:${value ?? status}`);
  return [running ?? '-', ...returned, ...(sign ? [`!${sign}`] : [])].join(' ');
}

function follow(rules: Partial<Rules>, tasks: string, script: string): void {
  for (const kernel of [model, plain]) {
    const instance = kernel.boot(systemOf(rules, tasks));
    let states = [instance.save()];
    for (const line of script.split(';')) {
      const [step, allowed] = line.split('>').map((part) => part.trim());
      const wanted = allowed.split(' | ');
      const successors = states.flatMap((state) => {
        instance.restore(state);
        return instance.successors(stepOf(step));
      });
      expect(new Set(successors.map(({ observation }) => textOf(observation))), line).toEqual(new Set(wanted));
      states = successors.filter(({ observation }) => textOf(observation) === wanted[0]).map((each) => each.snapshot);
    }
  }
}

const UNSLICED = { timeSlicing: false } as const;
const PREEMPTIVE = { ...UNSLICED, preemption: true } as const;
const FREE = { ...PREEMPTIVE, tieBreak: 'free' } as const;
const SLICED_FREE = { ...FREE, timeSlicing: true } as const;

// biome-ignore format: A script reads best on as few lines as it needs.
const CHOICES: [string, Partial<Rules>, string, string][] = [
  ['a send from an interrupt wakes an idle CPU', {}, 'a0', 'SFRCIW s 1 > -; !SFSEND s 1 > a a:ok !ok; !MBSEND m g > a !ok; !MBSEND m g > a !state'],
  ['a preempted caller goes to the head, and sees its result later', PREEMPTIVE, 'a0 b1 c1', 'SFRCIW s 1 > b; SFSEND s 1 > a a:ok; TSSUSP a > b b:ok'],
  ['a slicing tick sends a preempted task to the tail', { preemption: true }, 'a0 b1 c1', 'TSDLAY 1 > b; tick > a a:ok; TSSUSP a > c'],
  ['lowering its own priority preempts a task', PREEMPTIVE, 'a0 b1 c2', 'TSSPRI a 2 > b; TSSUSP b > a a:ok'],
  ['without slicing or preemption a tick only ends waits', UNSLICED, 'a0 b1', 'TSDLAY 1 > b; tick 3 > b; TSDLAY 9 > a a:ok'],
  ['priority moves a waiter', { ...UNSLICED, waiterOrder: 'priority' }, 'a0 b1 c2', 'MBRCIW m > b; MBRCIW m > c; TSSPRI a 2 > c c:ok; MBSEND m g > c c:ok; TSSUSP c > b b:g'],
  ['priorityAtEntry does not', { ...UNSLICED, waiterOrder: 'priorityAtEntry' }, 'a0 b1 c2', 'MBRCIW m > b; MBRCIW m > c; TSSPRI a 2 > c c:ok; MBSEND m g > c c:ok; TSSUSP c > a a:g'],
  ['priorityAtEntry compares present priorities', { ...PREEMPTIVE, waiterOrder: 'priorityAtEntry' }, 'a0 b1', 'SFRCIW s 1 > b; TSSPRI a 2 > b b:ok; SFRCIW s 1 > -; !SFSEND s 1 > b b:ok !ok'],
  ['a semaphore is served after a waiter moves', { ...UNSLICED, waiterOrder: 'priority' }, 'a0 b1 c2', 'SFRCIW s 2 > b; SFRCIW s 1 > c; SFSEND s 1 > c c:ok; TSSPRI a 2 > c c:ok; TSSUSP c > b b:ok'],
  ['a retry that finds nothing waits with its old deadline', { ...UNSLICED, semaphoreGrant: 'retry' }, 'a0 b0', 'SFRCRW s 1 3 > b; SFSEND s 1 > b b:ok; SFRCNW s 1 > b b:ok; TSSUSP b > -; tick 2 > -; tick > a a:timeout'],
  ['a retry succeeds however late', { ...UNSLICED, semaphoreGrant: 'retry' }, 'a0 b0', 'SFRCRW s 1 1 > b; tick 9 > b; SFSEND s 1 > b b:ok; TSSUSP b > a a:ok'],
  ['a deadline that has come does not wrap', { ...UNSLICED, mailboxGrant: 'retry' }, 'a0 b0', 'MBRCRW m 5 > b; MBSEND m g > b b:ok; MBRCNW m > b b:g; tick 65535 > b; tick 2 > b; TSSUSP b > a a:timeout'],
  ['a send wakes one waiter, whatever its units', { ...UNSLICED, semaphoreGrant: 'retry' }, 'a0 b0', 'SFRCIW s 1 > b; SFRCIW s 1 > -; !SFSEND s 2 > a a:ok !ok; TSSUSP a > -'],
  ['a reservation keeps some segment, and the woken task takes the oldest', { ...UNSLICED, mailboxGrant: 'reserve' }, 'a0 b0', 'MBRCIW m > b; MBSEND m g > b b:ok; MBRCNW m > b b:unavailable; MBSEND m h > b b:ok; MBRCNW m > b b:g; TSSUSP b > a a:h'],
  ['restarts ends a sleep, and a receive tries again', { ...PREEMPTIVE, suspendedWaiter: 'restarts' }, 'a0 b1', 'TSDLAY 9 > b; TSSUSP a > b b:ok; TSRESM a > a a:ok; SFRCIW s 1 > b b:ok; TSSUSP a > b b:ok; SFSEND s 1 > b b:ok; SFRCNW s 1 > b b:ok; TSRESM a > b b:ok; SFSEND s 1 > a a:ok'],
  ['aborts ends a sleep, and a receive gives timeout', { ...PREEMPTIVE, suspendedWaiter: 'aborts' }, 'a0 b1', 'TSDLAY 9 > b; TSSUSP a > b b:ok; TSRESM a > a a:ok; MBRCIW m > b b:ok; TSSUSP a > b b:ok; MBSEND m g > b b:ok; TSRESM a > a a:timeout'],
  ['aborts serves the next waiter', { ...UNSLICED, suspendedWaiter: 'aborts' }, 'a0 b1 c2', 'SFRCIW s 2 > b; SFRCIW s 1 > c; SFSEND s 1 > c c:ok; TSSUSP a > c c:ok; TSSUSP c > b b:ok'],
  ['aborts and SF$INIT leave a second try alone', { ...UNSLICED, suspendedWaiter: 'aborts', semaphoreGrant: 'retry' }, 'a0 b0', 'SFRCIW s 1 > b; SFSEND s 1 > b b:ok; TSSUSP a > b b:ok; SFINIT s 1 > b b:ok; TSRESM a > b b:ok; TSSUSP b > a a:ok'],
  ['a second suspend may do nothing', { ...PREEMPTIVE, secondSuspend: 'ok' }, 'a0 b1', 'TSSUSP a > b; TSSUSP a > b b:ok; TSRESM a > a a:ok'],
  ['a second suspend may nest', { ...PREEMPTIVE, secondSuspend: 'nests' }, 'a0 b1', 'TSSUSP a > b; TSSUSP a > b b:ok; TSRESM a > b b:ok; TSRESM a > a a:ok; TSRESM a > a a:state'],
  ['a stray resume may do nothing', { ...PREEMPTIVE, strayResume: 'ok' }, 'a0 b1', 'TSDLAY 9 > b; TSRESM a > b b:ok'],
  ['a stray resume may wake', { ...PREEMPTIVE, strayResume: 'wakes' }, 'a0 b1', 'TSRESM b > a a:state; TSDLAY 9 > b; TSRESM a > a a:ok; SFRCIW s 1 > b b:ok; TSSUSP a > b b:ok; TSRESM a > b b:ok; TSRESM a > a a:timeout'],
  ['wakes leaves a reservation alone', { ...UNSLICED, strayResume: 'wakes', mailboxGrant: 'reserve' }, 'a0 b0', 'MBRCIW m > b; MBSEND m g > b b:ok; TSRESM a > b b:state; TSSUSP b > a a:g'],
  ['a sleep into the past may have no deadline', { passedDeadline: 'sleeps' }, 'a0', 'TSWAIT 0 > a a:ok; SFRCAW s 1 40000 > a a:timeout; TSWAIT 32768 > -; tick 65535 > -; tick 9 > -'],
  ['reserved segments count towards the capacity', { ...UNSLICED, mailboxCapacity: 1, mailboxGrant: 'reserve' }, 'a0 b0', 'MBRCIW m > b; MBSEND m g > b b:ok; MBSEND m g > b b:state; MBSEND m h > b b:overflow'],
  ['a segment may be sent again', { resend: 'ok' }, 'a0', 'MBSEND m g > a a:ok; MBSEND m g > a a:ok; MBRCNW m > a a:g; MBRCNW m > a a:g'],
];

// biome-ignore format: As above.
const FREEDOMS: typeof CHOICES = [
  ['a dispatch starts any task of the highest class', FREE, 'a0 b1 c1 d2', 'SFRCIW s 1 > c | b; SFSEND s 1 > a a:ok; TSSUSP a > b | c c:ok'],
  ['otherwise an equal never takes the CPU without slicing', FREE, 'a0 b0', 'tick > a; !SFSEND s 1 > a !ok; TSGPRI b > a a:0; TSSPRI b 3 > a a:range'],
  ['a task may yield after TS$SPRI or a sleep that has passed', FREE, 'a0 b0', 'TSSPRI b 0 > a a:ok | b; tick > a; TSDLAY 0 > b | a a:ok'],
  ['with slicing a task may yield after any send from an interrupt', SLICED_FREE, 'a0 b0', '!SFSEND s 0 > a !range | b !range'],
  ['setting its own priority lets a task yield at a tick, until another runs', FREE, 'a0 b0', 'TSSPRI a 0 > a a:ok | b; tick > a | b; TSSPRI b 0 > a a:ok | b; tick > b | a; TSSUSP b > a; TSRESM b > a a:ok; tick > a'],
  ['a waiter given the same priority may stay or join again', { ...FREE, waiterOrder: 'priority' }, 'a0 b0 c1', 'SFRCIW s 1 > b; SFRCIW s 1 > c; TSSPRI a 0 > c c:ok; SFSEND s 1 > a a:ok | b b:ok'],
  ['a task whose deadline ended its wait may give up, also after a suspension', { ...FREE, semaphoreGrant: 'retry' }, 'a0 b1', 'SFRCRW s 1 1 > b; TSSUSP a > b b:ok; tick > b; SFSEND s 1 > b b:ok; TSRESM a > a a:ok | a a:timeout'],
  ['but not if a send ended it', { ...FREE, semaphoreGrant: 'retry' }, 'a0 b1', 'SFRCRW s 1 1 > b; TSSUSP a > b b:ok; SFSEND s 1 > b b:ok; tick > b; TSRESM a > a a:ok'],
  ['nor if TS$SUSP did', { ...FREE, mailboxGrant: 'retry', suspendedWaiter: 'restarts' }, 'a0 b1', 'MBRCRW m 1 > b; TSSUSP a > b b:ok; tick > b; MBSEND m g > b b:ok; TSRESM a > a a:g'],
  ['second tries come in any order', { ...FREE, semaphoreGrant: 'retry' }, 'a1 b1 c0', 'TSDLAY 1 > a | b; SFRCIW s 1 > b; SFRCIW s 1 > -; tick > c c:ok; SFSEND s 1 > c c:ok; SFSEND s 1 > c c:ok; SFINIT s 0 > c c:ok; TSSUSP c > -; !SFSEND s 1 > a a:ok !ok | b b:ok !ok'],
  ['equal deadlines come in any order', FREE, 'a1 b0', 'TSDLAY 1 > a; SFSEND s 1 > a a:ok; SFRCRW s 2 2 > -; tick > b b:ok; SFRCRW s 1 1 > -; tick > b b:ok | b b:timeout'],
  ['a lead of two bars a task until the other has run', SLICED_FREE, 'a0 b0 c0', 'tick > a | b | c; tick > b | c; tick > b | c; tick > c; tick > a | c'],
  ['TS$SPRI clears the leads over its subject', SLICED_FREE, 'a0 b0', 'tick > a | b; TSSPRI b 0 > a a:ok | b; tick > a | b; tick > b'],
  ['many ticks in one step hide who ran', SLICED_FREE, 'a0 b0 c1', 'tick 65535 > a | b'],
];

describe('the choices', () => {
  it.each(CHOICES)('%s', (_, rules, tasks, script) => follow(rules, tasks, script));
});

describe('what is left free', () => {
  it.each(FREEDOMS)('%s', (_, rules, tasks, script) => follow(rules, tasks, script));

  it('boots into any task of the highest class', () => {
    expect(model.boot(systemOf(FREE, 'a1 b0 c0')).boots()).toHaveLength(2);
  });
});

describe('explain', () => {
  const scenario = { system: systemOf(FREE, 'a0 b0 c0'), steps: ['TSDLAY 1', 'TSSUSP c', 'tick'].map(stepOf) };
  const sights = (...observations: Observation[]) => [{}, ...observations.map((observation) => ({ observation }))];
  // Only the second step shows that b, and not a, was the first to run.
  const trace = [
    { running: 'c', returns: [] },
    { running: 'a', returns: [] },
    { running: 'a', returns: [] },
  ];

  it('finds the choices that a later step reveals, and the model can make them', () => {
    const { allowed, moves, peak } = explain(scenario, sights(...trace));
    expect([allowed, peak]).toEqual([undefined, 3]);
    const instance = model.along(moves).boot(scenario.system);
    expect(instance.state().running).toBe('b');
    expect(scenario.steps.map((step) => instance.step(step))).toEqual(trace);
  });

  it('says what was allowed instead', () => {
    const { allowed } = explain(scenario, sights(trace[0], { running: 'c', returns: [] }));
    expect(allowed?.map(textOf).sort()).toEqual(['a', 'b']);
  });

  it('claims no fault once it has dropped states, though a run that it finds stands', () => {
    expect(() => explain(scenario, sights(...trace), { branches: 1, runs: 100 })).toThrow(TooManyStates);
    const first = { running: 'b', returns: [] };
    expect(explain(scenario, sights(first), { branches: 1, runs: 100 }).allowed).toBeUndefined();
  });
});
