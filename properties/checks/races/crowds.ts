// States with up to 255 tasks and classes. Nearly all tasks join one queue or chain; the last few wait for a signal or
// stay ready, so that the tasks which take part in a race have high numbers.
//
// Building a crowd is slow and one call can disperse it, so several steps are raced from the same state.

import {
  type CallName,
  MAX_PRIORITIES,
  MAX_TASKS,
  type Step,
  type System,
  TIME_CHAIN_COUNTS,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { chooseCall } from '../../harness/generation/arguments.js';
import { wrap } from '../../harness/generation/edges.js';
import type { Profile } from '../../harness/generation/profile.js';
import type { Random } from '../../harness/generation/random.js';
import { ScenarioBuilder } from '../../harness/generation/scenario-builder.js';
import { beforeCarry } from './carries.js';
import type { RaceScenario } from './scenarios.js';

interface Crowd {
  /** The steps by which the running task joins, as the `index`th. `ticks` is its limit, if it takes one. */
  join(index: number, ticks: number, task: string): readonly Step[];
  /** Steps that work on the whole crowd, or on an end of it. */
  readonly releases: readonly Step[];
  /** Whether each task needs an exchange of its own. */
  readonly ownExchanges?: boolean;
}

const TICK: Step = { op: 'tick' };
const SEMAPHORE_RELEASES: readonly Step[] = [
  { op: 'SF$INIT', semaphore: 's1', count: 1 },
  { op: 'SF$SEND', semaphore: 's1', units: WORD_MAX },
];
const MAILBOX_RELEASES: readonly Step[] = [{ op: 'MB$SEND', mailbox: 'm1', segment: 'g1' }];
const awaitPosition = (exchange: string): Step[] => [
  { op: 'IT$CNNW', exchange },
  { op: 'IT$TSIW', exchange },
];

const CROWDS: readonly Crowd[] = [
  { join: () => [{ op: 'SF$RCIW', semaphore: 's1', units: 1 }], releases: SEMAPHORE_RELEASES },
  { join: (_, ticks) => [{ op: 'TS$DLAY', ticks }], releases: [TICK] },
  { join: (index) => awaitPosition(`x${index + 5}`), releases: [TICK], ownExchanges: true },
  { join: (_, ticks) => [{ op: 'SF$RCRW', semaphore: 's1', units: 1, ticks }], releases: SEMAPHORE_RELEASES },
  { join: () => [], releases: [TICK] },
  { join: (_, ticks) => [{ op: 'MB$RCRW', mailbox: 'm1', ticks }], releases: MAILBOX_RELEASES },
  // The first asks for too much, and when its limit runs out all the others are served.
  {
    join: (index) => [
      { op: 'SF$RCRW', semaphore: 's2', units: index === 0 ? WORD_MAX : 1, ticks: index === 0 ? 1 : 999 },
    ],
    releases: [TICK],
  },
  { join: (_, ticks) => [{ op: 'IT$CNRW', exchange: 'x1', ticks }], releases: [{ op: 'IT$DCON', exchange: 'x1' }] },
  { join: (_, __, task) => [{ op: 'TS$SUSP', task }], releases: [TICK] },
];

/** Those that search, link or unlink, whatever the crowd. */
const OTHER_CALLS: readonly CallName[] = [
  ...(['TS$SPRI', 'TS$SPRI', 'TS$SUSP', 'TS$SUSP', 'TS$RESM', 'TS$WAIT', 'TS$GPRI', 'TS$TOKEN'] as const),
  ...(['SF$RCIW', 'SF$RCAW', 'SF$RCNW', 'SF$SEND', 'MB$RCIW', 'MB$RCAW', 'MB$SEND', 'IT$CNIW', 'IT$SIGN'] as const),
];

/** The crowds are taken in `turn`, so that a short search meets every one. */
export function drawCrowd(random: Random, profile: Profile, turn: number): RaceScenario {
  const crowd = CROWDS[turn % CROWDS.length];
  const builder = new ScenarioBuilder(random, profile, drawSystem(random, crowd));
  const { system } = builder;
  // This decides which task numbers are left for the last parts.
  const rotation = random.pick([0, 0, 1, 2, 4, random.between(0, system.tasks.length)]);
  if (rotation > 0) builder.addAlways({ op: 'tick', times: rotation });
  const limitOf = drawLimits(random, system);
  const actors = random.pick([1, 2, 2, 3]);
  const signalled = random.pick([0, 1, 2, 3, 3]);
  const members = system.tasks.length - actors - signalled;
  for (let index = 0; index < members + signalled; index++) {
    const task = builder.state.running as string;
    const steps = index < members ? crowd.join(index, limitOf(index), task) : awaitPosition(`x${index - members + 2}`);
    for (const step of steps) builder.addAlways(step);
  }
  const setUp = [...builder.steps];

  const other = (): Step => chooseCall(builder, random.pick(OTHER_CALLS)) as Step;
  // One deadline goes near the front of a long time chain, which is the longest walk.
  const sleep: Step = { op: 'TS$DLAY', ticks: Math.min(limitOf(1), limitOf(members - 2)) };
  const join = crowd.ownExchanges ? [] : crowd.join(members, limitOf(members), builder.state.running as string);
  const alternatives = [...new Set([...crowd.releases, ...join, TICK, sleep, other(), other()])];
  builder.addAlways(random.pick(crowd.releases));
  for (let left = 2; left > 0; left--) builder.addAlways(random.chance(0.3) ? TICK : other());
  return { kind: 'crowd', system, profile, setUp, alternatives, steps: builder.steps.slice(setUp.length) };
}

/** Deadlines that are all the next tick, or that rise or fall along one time chain or across them all. */
function drawLimits(random: Random, { timeChains, tasks }: System): (index: number) => number {
  const spacing = random.pick([0, 0, 1, timeChains, timeChains, -timeChains]);
  return (index: number): number => 1 + (spacing < 0 ? index - tasks.length : index) * spacing;
}

function drawSystem(random: Random, { ownExchanges }: Crowd): System {
  // The serial orders of a routine that wakes them all take time by the square of their number.
  const count = random.pick(ownExchanges ? [22, 38, 38, 70, 70, 135] : [70, 135, MAX_TASKS, MAX_TASKS, MAX_TASKS]);
  const priorities = random.pick([1, 2, 129, MAX_PRIORITIES, MAX_PRIORITIES]);
  const shared = random.pick([0, priorities >> 1, priorities - 1]);
  const apart = random.chance(0.25);
  const names = (prefix: string, length: number): string[] => Array.from({ length }, (_, at) => `${prefix}${at + 1}`);
  return {
    priorities,
    // From the class just below theirs, a dispatch goes all the way round.
    table: random.pick([[shared], [(shared + 1) % priorities], [(shared + 1) % priorities, 0, priorities - 1]]),
    timeChains: random.pick(TIME_CHAIN_COUNTS),
    clock: wrap(beforeCarry(random) - random.pick([0, 1, 2, 4, 100])),
    tasks: names('t', count).map((name, at) => ({ name, priority: apart ? at % priorities : shared, maxPriority: 0 })),
    semaphores: [
      { name: 's1', count: 0 },
      { name: 's2', count: MAX_TASKS },
    ],
    segments: names('g', 2).map((name: string) => ({ name })),
    mailboxes: [{ name: 'm1', segments: [] }],
    exchanges: names('x', 4 + (ownExchanges ? count : 0)).map((name) => ({
      name,
      size: 2,
      low: 1,
      high: 1,
      filled: 0,
    })),
  };
}
