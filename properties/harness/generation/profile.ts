// A profile holds the settings that are drawn once for each run. Each run leaves out some calls (swarm testing), as
// an even mix undoes its own work: a queue seldom grows long while sends are as frequent as receives.

import fc from 'fast-check';
import { type CallName, CONNECTS, MANAGER_CALLS, type Manager, usesManager } from '../../../model/vocabulary/index.js';
import type { Weighted } from './random.js';

/** The one respect in which a run is large. Large runs are slow, so they are rare. */
export type Theme =
  'plain' | 'severalTasks' | 'manyTasks' | 'classes' | 'table' | 'buffer' | 'objects' | 'longWaits' | 'longRun';

export interface Profile {
  readonly theme: Theme;
  /** The calls that the body of the run makes, and how often. */
  readonly calls: Weighted<CallName>;
  /** How often a single step is a tick and not a call. */
  readonly tickWeight: number;
  /** How often a number is an edge of its range, not a small one. */
  readonly edgeChance: number;
  /** How often a refused call is kept in the scenario. */
  readonly refusalChance: number;
  /** How often a send comes from an interrupt; never if absent. */
  readonly interruptChance?: number;
  /** Steps before the closing probes. */
  readonly length: number;
}

/** The second weight is for kernels that show no state: a large run then costs less, and more are needed to show a fault. */
const THEMES: Readonly<Record<Theme, readonly [usual: number, observationsOnly: number]>> = {
  plain: [855, 660],
  severalTasks: [80, 110],
  manyTasks: [5, 30],
  classes: [30, 90],
  table: [8, 30],
  buffer: [10, 20],
  objects: [8, 40],
  longWaits: [3, 16],
  longRun: [1, 4],
};

/** Large systems are left out, as a kernel's limits are unknown and many equal tasks leave too much open. */
const RESTRICTED_THEMES: Weighted<Theme> = [
  [92, 'plain'],
  [6, 'severalTasks'],
  [2, 'longWaits'],
];

const MANAGER_SETS: Weighted<readonly Manager[]> = [
  [2, ['task']],
  [2, ['semaphore']],
  [1, ['mailbox']],
  [2, ['interrupt']],
  [4, ['task', 'semaphore']],
  [3, ['task', 'mailbox']],
  [4, ['task', 'interrupt']],
  [1, ['semaphore', 'mailbox']],
  [1, ['semaphore', 'interrupt']],
  [1, ['mailbox', 'interrupt']],
  [5, ['task', 'semaphore', 'mailbox', 'interrupt']],
];

/** Most have the task manager, as lower tasks run only while higher ones sleep. */
const RESTRICTED_MANAGER_SETS: Weighted<readonly Manager[]> = [
  [3, ['task']],
  [1, ['semaphore']],
  [1, ['mailbox']],
  [6, ['task', 'semaphore']],
  [6, ['task', 'mailbox']],
  [3, ['task', 'semaphore', 'mailbox']],
];

const THEME_MANAGERS: Partial<Record<Theme, readonly Manager[]>> = {
  buffer: ['interrupt'],
  objects: ['semaphore', 'mailbox', 'interrupt'],
  manyTasks: ['task', 'semaphore', 'mailbox', 'interrupt'],
  longWaits: ['task', 'semaphore', 'mailbox', 'interrupt'],
};

/** A weight of 0 leaves the call out. */
const CALL_WEIGHTS: readonly number[] = [0, 0, 1, 1, 1, 1, 2, 2, 2, 5];

function weightedConstant<Value>(choices: Weighted<Value>): fc.Arbitrary<Value> {
  return fc.mapToConstant(...choices.map(([num, value]: Weighted<Value>[number]) => ({ num, build: () => value })));
}

export function profiles(
  permitted: readonly CallName[],
  observationsOnly: boolean = false,
  restricted: boolean = false,
): fc.Arbitrary<Profile> {
  const themes = (Object.keys(THEMES) as Theme[]).map(
    (theme: Theme) => [THEMES[theme][Number(observationsOnly)], theme] as const,
  );
  const drawn = fc.record({
    theme: weightedConstant(restricted ? RESTRICTED_THEMES : themes),
    managers: weightedConstant(restricted ? RESTRICTED_MANAGER_SETS : MANAGER_SETS),
    weights: fc.tuple(...permitted.map(() => fc.nat(CALL_WEIGHTS.length - 1))),
    tickWeight: fc.constantFrom(0.02, 0.1, 0.2, 0.2, 0.4),
    edgeChance: fc.constantFrom(0, 0.05, 0.2, 0.6),
    refusalChance: fc.constantFrom(0.1, 0.3, 0.7),
    length: fc.constantFrom(4, 8, 16, 30, 30, 60, 60, 120, 240),
  });
  return fc.noBias(drawn).map(({ theme, managers, weights, tickWeight, edgeChance, refusalChance, length }) => {
    const wanted = THEME_MANAGERS[theme] ?? managers;
    const present = wanted.filter((manager: Manager) => usesManager(permitted, manager));
    const pool = present.length > 0 ? present.flatMap((manager: Manager) => MANAGER_CALLS[manager]) : permitted;
    const calls = weighCalls(permitted, pool, weights);
    return { theme, tickWeight, edgeChance, refusalChance, length: lengthOf(theme, length), calls };
  });
}

function weighCalls(
  permitted: readonly CallName[],
  pool: readonly CallName[],
  draws: readonly number[],
): Weighted<CallName> {
  const all = permitted
    .map((call: CallName, index: number) => [CALL_WEIGHTS[draws[index]], call] as const)
    .filter(([, call]: readonly [number, CallName]) => pool.includes(call));
  const enabled = all.filter(([weight]: readonly [number, CallName]) => weight > 0);
  // With no way to connect, every other call on an exchange is denied.
  const connects = (calls: Weighted<CallName>): boolean =>
    calls.some(([, call]: readonly [number, CallName]) => CONNECTS.includes(call));
  if (enabled.length > 0 && connects(enabled) === connects(all)) return enabled;
  return all.map(([, call]: readonly [number, CallName]) => [1, call]);
}

function lengthOf(theme: Theme, drawn: number): number {
  if (theme === 'longRun') return 1000 + 8 * drawn;
  if (theme === 'manyTasks' || theme === 'severalTasks') return 20 + drawn;
  return drawn;
}
