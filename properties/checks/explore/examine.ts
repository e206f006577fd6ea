// The three parts of the work on one system, in their order: the search, the checks on its graph, and the running of
// its transitions on the kernels. The last is by far the slowest.

import type { Design, System } from '../../../model/vocabulary/index.js';
import type { Budget } from './budget.js';
import { checkDesign } from './design/checks.js';
import type { DesignSpace } from './design/design-space.js';
import { FullSpace } from './design/full-space.js';
import { probeForDeadlock } from './design/probe.js';
import { obstacleToReduction, ReducedSpace } from './design/reduced-space.js';
import { checkSafeguard, lingeringExclusion } from './design/safety.js';
import type { Graph } from './graph.js';
import { KernelCheck } from './kernels/check.js';
import type { Kernels } from './kernels/steered.js';
import type { Threads } from './kernels/threads.js';
import { promisesOfRules, unlistedClasses } from './liveness.js';
import type { OpenSpace } from './open-space.js';
import { type Checked, checkDelays } from './property.js';
import { Search, type Stop, type Transitions } from './search.js';
import type { StateSpace } from './space.js';

export interface Work {
  readonly name: string;
  readonly kernels: Kernels;
  readonly budget: Budget;
  readonly maxStates?: number;
  readonly threads?: Threads;
  /** Whether to reduce a design where that is sound. If absent, only a large one is. */
  readonly reduce?: boolean;
}

export interface Examined {
  readonly search: Search;
  /** The search's own space, unless that is reduced. */
  readonly full: StateSpace;
  readonly stop: Stop;
  readonly checks: readonly Checked[];
  /** The graph is whole, and all checks on it were done. */
  readonly settled: boolean;
  readonly onKernels: KernelCheck;
  /** Why a large design was not reduced. */
  readonly obstacle?: string;
}

interface Searched extends Pick<Examined, 'search' | 'stop' | 'checks' | 'settled'> {
  readonly transitions: Transitions;
}

/** Up to so many states, a design is searched in full, which gives the shortest counterexamples. */
const SMALL_DESIGN: number = 2000;
/** Transitions between two looks at the graph. */
const [FIRST_STAGE, LARGEST_OPEN_STAGE] = [200_000, 2_000_000];
/** The shares of the time after which the search of a design stops, and the running of an open system. */
const [DESIGN_SEARCH, OPEN_RUN] = [0.45, 0.93];

/** With no programs the kernels are the subject, so the search keeps only a stage ahead of them. */
export async function examineOpen(space: OpenSpace, work: Work): Promise<Examined> {
  const { name, budget, maxStates } = work;
  const search = new Search(space, { maxStates, interrupt: budget.watcher(name, OPEN_RUN) });
  const onKernels = kernelCheck(search, work, OPEN_RUN);
  let stop: Stop | 'paused' = 'paused';
  let whole = false;
  while (stop === 'paused') {
    const transitions = search.record();
    const stage = Math.min(LARGEST_OPEN_STAGE, Math.max(FIRST_STAGE / 10, 7 * search.transitions));
    stop = search.run(search.transitions + stage);
    whole = stop === null;
    if (!(await onKernels.run(transitions))) stop = onKernels.failed ? 'fault' : 'seconds';
  }
  function* checkRules(graph: Graph): Generator<Checked> {
    for (const each of [...promisesOfRules(graph, space), unlistedClasses(graph, space)])
      yield checkDelays(graph, space, each);
  }
  if (stop === 'fault') return { search, full: space, stop, checks: [], settled: false, onKernels };
  const { checks, judged } = judge(search, budget, checkRules);
  return { search, full: space, stop: judged ? stop : 'seconds', checks, settled: whole && judged, onKernels };
}

/** Here the design is the subject, so the search and the checks come first. */
export async function examineDesign(system: System, design: Design, work: Work): Promise<Examined> {
  const [model] = work.kernels;
  const full = new FullSpace(model, system, design);
  const wanted =
    work.reduce ??
    new Search(full, { maxStates: SMALL_DESIGN, interrupt: work.budget.watcher(work.name, DESIGN_SEARCH) }).run() ===
      'states';
  let obstacle = wanted ? obstacleToReduction(system, design) : undefined;
  let searched =
    wanted && obstacle === undefined ? searchDesign(new ReducedSpace(model, system, design), work) : undefined;
  if (searched !== undefined && leavesSectionsOpen(searched, work.budget)) {
    [searched, obstacle] = [undefined, 'a task may still be in a section after its wait has ended'];
  }
  const { transitions, ...found } = searched ?? searchDesign(full, work);
  const onKernels = kernelCheck(found.search, work, 1);
  // Nobody should wait long to hear of a fault that is known.
  const skips = hasFault(found.checks) && found.search.transitions >= FIRST_STAGE;
  const ran = skips || (await onKernels.run(transitions));
  const stop = skips || onKernels.failed ? 'fault' : (found.stop ?? (ran ? null : 'seconds'));
  return { ...found, full, stop, onKernels, obstacle };
}

/** Judges the graph each time that it has grown fourfold, and stops at a fault. */
function searchDesign(space: DesignSpace, { name, budget, maxStates }: Work): Searched {
  const search = new Search(space, { maxStates, interrupt: budget.watcher(name, DESIGN_SEARCH) });
  const transitions = search.record();
  for (let stage = 0; ; stage++) {
    const stop = search.run(FIRST_STAGE * 4 ** stage);
    if (stop === 'fault') return { search, transitions, stop, checks: [], settled: false };
    let { checks, judged } = judge(search, budget, (graph) => checkDesign(graph, space));
    if (stage === 0 && stop === 'paused' && !hasFault(checks)) {
      const deadlock = probeForDeadlock(space, () => budget.isPast(DESIGN_SEARCH));
      checks = checks.map((checked) => (checked.name === deadlock?.name ? deadlock : checked));
    }
    const searched = { search, transitions, checks, settled: judged && stop === null };
    if (!judged) return { ...searched, stop: 'seconds' };
    if (stop !== 'paused' || hasFault(checks)) return { ...searched, stop: stop === 'paused' ? 'fault' : stop };
  }
}

function leavesSectionsOpen({ search: { graph, space }, checks, settled }: Searched, budget: Budget): boolean {
  if (!settled || checks.some(({ witness }) => witness?.kind === 'exclusion')) return false;
  function* check(design: DesignSpace): Generator<Checked> {
    yield checkSafeguard(graph, design, lingeringExclusion(design));
  }
  const found = budget.collect(graph, check(space as DesignSpace));
  return !found.judged || hasFault(found.checks);
}

/** A property that the time did not suffice for is judged on a graph with no edges, so that it is still listed. */
function judge(
  search: Search,
  budget: Budget,
  check: (graph: Graph) => Iterable<Checked>,
): ReturnType<Budget['collect']> {
  const { checks, judged } = budget.collect(search.graph, check(search.graph));
  const rest = judged ? [] : [...check(new Search(search.space).graph)].slice(checks.length);
  return { checks: [...checks, ...rest], judged };
}

function kernelCheck(search: Search, { name, kernels, budget, threads }: Work, share: number): KernelCheck {
  const watch = budget.watcher(name, share);
  return new KernelCheck(kernels, search, { threads, interrupt: (run) => watch(search, run) === 'seconds' });
}

function hasFault(checks: readonly Checked[]): boolean {
  return checks.some(({ witness }) => witness?.fault);
}
