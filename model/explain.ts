// Whether the rules allow what a kernel did. Every state that explains the observations so far is kept, and the fault
// is at the first step that leaves none. Say that a and b are equals, and the first step is TS$SUSP(a). Before it,
// either may be running, which makes two states. If b is then running and has had its answer, only one is left.

import { CachedRunner } from './runtime/cached.js';
import { assembleNetwork, chosenRunners } from './runtime/chosen/boot.js';
import { Brancher, type Limits, type Sight } from './runtime/chosen/branches.js';
import { LIMITS, TooManyStates } from './runtime/chosen/instance.js';
import { type Branch, type Move, movesOf, observationOf } from './runtime/chosen/moves.js';
import { sameObservation, sameState } from './vocabulary/equality.js';
import { type KernelState, type Observation, type Return, rulesOf, type Scenario } from './vocabulary/index.js';

export { TooManyStates } from './runtime/chosen/instance.js';

export type { Sight };

export interface Explanation {
  /** A run of the model that follows the kernel, and takes the step at fault as nearly like it as the rules allow. */
  readonly moves: readonly Move[];
  /** Every observation that the step at fault could have given, that run's first. Absent if there is no fault. */
  readonly allowed?: readonly Observation[];
  /** The most states that were kept at once. */
  readonly peak: number;
}

// These count no coverage, as most of what they run is what the kernel did not do.
const runnersFor: ReturnType<typeof chosenRunners> = chosenRunners((machine) => new CachedRunner(machine));

/**
 * `sights` begins with the boot. A run that is found stands even if states had to be dropped on the way, but a fault
 * does not: then this throws `TooManyStates`.
 */
export function explain({ system, steps }: Scenario, sights: Iterable<Sight>, limits: Limits = LIMITS): Explanation {
  const network = assembleNetwork(system, runnersFor(rulesOf(system)));
  let branches: readonly Branch[] = [{ cells: network.cells, reports: [] }];
  const brancher = new Brancher(system, network, limits);
  let peak = 0;
  let number = -1;
  for (const { observation, state } of sights) {
    number++;
    const step = number === 0 ? null : steps[number - 1];
    const next = brancher.after(branches, step, { observation, state });
    if (next.length === 0) {
      if (brancher.truncated) throw new TooManyStates(`step ${number} can be neither explained nor faulted`);
      const likeness = (branch: Branch): number =>
        (observation ? likenessOf(observationOf(branch), observation) : 0) +
        (state ? sharedParts(brancher.stateOf(branch), state) / MORE_THAN_ANY_PARTS : 0);
      const ranked = brancher.after(branches, step).map((branch: Branch) => ({ branch, likeness: likeness(branch) }));
      const nearest = ranked.sort((one, other) => other.likeness - one.likeness).map(({ branch }) => branch);
      return { moves: movesOf(nearest[0]), allowed: distinct(nearest.map(observationOf)), peak };
    }
    branches = next;
    peak = Math.max(peak, next.length);
  }
  return { moves: movesOf(branches[0]), peak };
}

const MORE_THAN_ANY_PARTS: number = 100;

/** Who runs counts most, as it decides who makes the next call; then whose calls returned. */
function likenessOf(one: Observation, other: Observation): number {
  const callers = ({ returns }: Observation): string => JSON.stringify(returns.map(({ task }: Return) => task));
  const points = [one.running === other.running, callers(one) === callers(other), sameObservation(one, other)];
  return points.reduce((sum: number, point: boolean) => 2 * sum + Number(point), 0);
}

function sharedParts(one: KernelState, other: KernelState): number {
  const keys = Object.keys({ ...one, ...other }) as (keyof KernelState)[];
  return keys.filter((key) => sameState(one, { ...one, [key]: other[key] })).length;
}

function distinct(observations: readonly Observation[]): Observation[] {
  return [...new Map(observations.map((each: Observation) => [JSON.stringify(each), each])).values()];
}
