// What a search found, as scenarios.

import type { Design, Observation, Scenario } from '../../../model/vocabulary/index.js';
import { leavesChoices } from '../../../model/vocabulary/index.js';
import { explainAlone } from '../../harness/explanation/explain.js';
import { Lockstep } from '../../harness/lockstep/lockstep.js';
import type { Failure } from '../../harness/lockstep/result.js';
import { DesignSpace } from './design/design-space.js';
import { followWithFewTicks } from './design/few-ticks.js';
import { safeguardsOf } from './design/safety.js';
import { type Kernels, steered } from './kernels/steered.js';
import type { Witness } from './property.js';
import type { Finding } from './result.js';
import { Run } from './run.js';
import type { Search } from './search.js';
import type { StateSpace } from './space.js';

/** `full` is the search's own space, unless that is reduced. */
export function toFinding({ graph, space }: Search, full: StateSpace, witness: Witness): Finding {
  const { state, path, move, loop, ...claim } = witness;
  const { root, moves } = path ?? graph.pathTo(state);
  const run = new Run(full, root);
  if (full === space) for (const each of moves) run.follow(space.moves[each]);
  else followWithFewTicks(run, space, moves);
  if (move !== undefined) run.follow(space.moves[move]);
  if (full !== space && full instanceof DesignSpace) {
    // The tasks may yet have to see results that the reduced search gave them at once.
    const tests = safeguardsOf(full).flatMap(({ kind, inState }) => (kind === claim.kind && inState ? [inState] : []));
    if (tests.length > 0) run.tickUntil((vector) => tests.some((test) => test(vector) === claim.message));
  }
  const loopFrom = loop && run.loop(loop.map((each) => space.moves[each]));
  const { steps, trace, statements, booted } = run;
  const repeats = loopFrom === undefined ? '' : `. The steps from number ${loopFrom + 1} on can repeat for ever.`;
  const scenario = { description: claim.message + repeats, system: space.system, steps, trace };
  return { ...claim, scenario, booted, ...(loop && { loopFrom }), ...(statements.length > 0 && { statements }) };
}

/** The finding's scenario. That of a design's fault also carries all that `recheck` needs. */
export function replayable(finding: Finding, design: Design | undefined): Scenario {
  const { scenario, kind, message, loopFrom, task, instruction, statements } = finding;
  if (design === undefined || kind === 'kernel') return scenario;
  return { ...scenario, finding: { kind, message, loopFrom, task, instruction, statements, design } };
}

/** Runs the path again from boot, which tells who is to blame and shows that the scenario stands without snapshots. */
export function kernelFinding(
  kernels: Kernels,
  { graph, space }: Search,
  full: StateSpace,
  state: number,
  move?: number,
): Finding {
  const { system } = space;
  const { root, moves } = graph.pathTo(state);
  const run = new Run(full, root);
  try {
    for (const each of move === undefined ? moves : [...moves, move]) run.follow(space.moves[each]);
  } catch {
    // The model threw on the last step, as it will again in lockstep.
  }
  const inLockstep = (
    names: (name: string) => boolean,
    steps = run.steps,
    trace: Observation[] = [],
  ): Failure | undefined => {
    let made = 0;
    const all = steered(kernels, system, root, () => run.choices[made++]);
    return new Lockstep(
      all.filter(({ name }) => names(name)),
      system,
      ({ observation }) => trace.push(observation),
    ).run(steps);
  };
  const failure: Failure = inLockstep(() => true) ?? {
    kind: 'fault',
    step: run.steps.length,
    blamed: [],
    message:
      'the last step fails from a snapshot but not from boot, so a kernel does not save or restore all its state',
  };
  const steps = run.steps.slice(0, failure.step);
  const trace: Observation[] = [];
  inLockstep((name) => !failure.blamed.includes(name), steps, trace);
  const scenario = { description: failure.message, system, steps, ...(trace.length === steps.length && { trace }) };
  // Where the rules leave choices, the run that was explored is not the one that the model would take alone.
  const explained = leavesChoices(system) ? {} : explainAlone(scenario, failure);
  return { kind: 'kernel', fault: true, message: failure.message, scenario, booted: run.booted, failure, ...explained };
}
