// Designs probes that tell two sets of rules apart, from whatever calls a kernel has. The reference kernel takes random
// steps under both until they differ, and then every step that is not needed is dropped. For `secondSuspend` that
// leaves TS$SUSP(t2), TS$SUSP(t2). The reference kernel only proposes: the model judges what the real one answers.

import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { sameObservation } from '../../../model/vocabulary/equality.js';
import {
  type ArgumentName,
  CALLS,
  type CallName,
  type KernelInstance,
  MANAGER_CALLS,
  type Operation,
  plainSystem,
  type RuleName,
  type Rules,
  type Scenario,
  type Step,
  type System,
  usesManager,
  withRules,
} from '../../../model/vocabulary/index.js';
import { type Random, seededRandom } from '../../harness/generation/random.js';

const CLOCK: number = 100;
const PRIORITIES: number = 4;
const LONGEST: number = 16;
const WALKS: number = 4000;
/** After its first probe the search goes on only so long, as a choice may have no second one. */
const MOST_REPEATS: number = 20;

const { semaphore, mailbox } = MANAGER_CALLS;

/** A choice shows only in a scenario that makes one of its calls. */
const CONCERNS: Readonly<Partial<Record<RuleName, readonly CallName[]>>> = {
  preemption: ['TS$SPRI', 'TS$RESM', 'TS$DLAY', 'TS$WAIT', ...semaphore, ...mailbox],
  waiterOrder: [...semaphore, ...mailbox],
  semaphoreGrant: semaphore,
  mailboxGrant: mailbox,
  suspendedWaiter: ['TS$SUSP'],
  secondSuspend: ['TS$SUSP'],
  strayResume: ['TS$RESM'],
  passedDeadline: ['TS$WAIT'],
  resend: ['MB$SEND'],
};

/** Tasks of those priorities, and a semaphore and a mailbox if the calls need them. */
export function probeSystem(priorities: readonly number[], calls: readonly CallName[], segments: number = 3): System {
  const hasMailbox = usesManager(calls, 'mailbox');
  return {
    ...plainSystem(),
    priorities: PRIORITIES,
    clock: CLOCK,
    tasks: priorities.map((priority: number, index: number) => ({ name: `t${index + 1}`, priority, maxPriority: 0 })),
    semaphores: usesManager(calls, 'semaphore') ? [{ name: 's1', count: 0 }] : [],
    segments: Array.from({ length: hasMailbox ? segments : 0 }, (_: unknown, index: number) => ({
      name: `g${index + 1}`,
    })),
    mailboxes: hasMailbox ? [{ name: 'm1', segments: [] }] : [],
  };
}

/** A step with plain arguments: one unit, short limits, and priorities in range. */
export function drawStep(random: Random, op: Operation, system: System, now: number = system.clock): Step {
  if (op === 'tick') return { op };
  const draw: Record<ArgumentName, () => string | number> = {
    task: () => random.pick(system.tasks).name,
    semaphore: () => random.pick(system.semaphores).name,
    mailbox: () => random.pick(system.mailboxes).name,
    segment: () => random.pick(system.segments).name,
    exchange: () => random.pick(system.exchanges).name,
    priority: () => random.between(0, system.priorities - 1),
    units: () => 1,
    count: () => random.between(0, 1),
    ticks: () => random.pick([1, 1, 2, 9]),
    until: () => now + random.pick([1, 1, 2, 9, -9]),
  };
  return { op, ...Object.fromEntries(CALLS[op].args.map((name: ArgumentName) => [name, draw[name]()])) } as Step;
}

/** Different probes, until no more are found. Their tasks differ in priority, so that little is left free. */
export function* probesBetween(
  name: RuleName,
  one: Rules,
  other: Rules,
  calls: readonly CallName[],
): Generator<Scenario> {
  const concerned = calls.filter((call: CallName) => CONCERNS[name]?.includes(call));
  const random = seededRandom(1);
  const seen = new Set<string>();
  let repeats = 0;
  for (let walks = 0; concerned.length > 0 && walks < WALKS && repeats < MOST_REPEATS; walks++) {
    const focus = random.pick(concerned);
    const used = drawCalls(random, name, focus, calls);
    const system = probeSystem(
      random.pick([
        [1, 2],
        [1, 2, 3],
        [1, 2, 3],
        [0, 1, 2, 3],
      ]),
      used,
    );
    const steps = walk(random, [one, other], system, ['tick', ...used]);
    if (steps === undefined) continue;
    const probe = shortened(one, other, { system, steps });
    const key = JSON.stringify(probe.steps);
    if (seen.has(key)) repeats++;
    else yield probe;
    seen.add(key);
  }
}

/** The fewer the calls, the likelier is any one sequence of them. A wait mostly needs its send to show anything. */
function drawCalls(random: Random, name: RuleName, focus: CallName, calls: readonly CallName[]): CallName[] {
  const density = random.pick([0.1, 0.5]);
  const chanceOf = (call: CallName): number => {
    const isRelated = [CALLS[focus].manager, 'task'].includes(CALLS[call].manager);
    const isNeeded = call === 'SF$SEND' || call === 'MB$SEND' || (call === 'TS$SPRI' && name === 'waiterOrder');
    if (!isRelated) return density / 3;
    return isNeeded ? 0.8 : density;
  };
  return [focus, ...calls.filter((call: CallName) => random.chance(chanceOf(call)))];
}

function bootUnder(rules: Rules, system: System): KernelInstance {
  return createReferenceKernel().boot(withRules(system, rules));
}

/** Random steps up to the first at which the rules differ, if there is one. */
function walk(random: Random, rules: readonly Rules[], system: System, ops: readonly Operation[]): Step[] | undefined {
  const [one, other] = rules.map((each: Rules) => bootUnder(each, system));
  const steps: Step[] = [];
  let now = system.clock;
  // A CPU that idles through two ticks is unlikely to wake again.
  for (let idle = 0; steps.length < LONGEST && idle < 3; ) {
    const step = drawStep(random, idle > 0 ? 'tick' : random.pick(ops), system, now);
    steps.push(step);
    if (step.op === 'tick') now++;
    const observation = one.step(step);
    if (!sameObservation(observation, other.step(step))) return steps;
    idle = observation.running === null ? idle + 1 : 0;
  }
  return undefined;
}

/** Whether the reference kernel's traces differ. */
export function differUnder(one: Rules, other: Rules, { system, steps }: Scenario): boolean {
  const [first, second] = [bootUnder(one, system), bootUnder(other, system)];
  return steps.some((step: Step) => !sameObservation(first.step(step), second.step(step)));
}

function shortened(one: Rules, other: Rules, probe: Scenario): Scenario {
  const shorter = probe.steps
    .map((_: Step, index: number): Scenario => ({ ...probe, steps: probe.steps.toSpliced(index, 1) }))
    .findLast((candidate: Scenario) => differUnder(one, other, candidate));
  return shorter ? shortened(one, other, shorter) : probe;
}
