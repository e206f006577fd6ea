// The three parts of the work on one system, in their order: the search, the checks on its graph, and the running of
// its transitions on the kernels. The last is by far the slowest.

import type { Design, System } from '../../../model/vocabulary/index.js';
import { type Budget, LAST_SHARE, letOthersRun } from './budget.js';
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
import { Search, type Stop } from './search.js';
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

/** Up to so many states, a design is searched in full, which gives the shortest counterexamples. */
const SMALL_DESIGN: number = 2000;
/** Transitions between two looks at the graph. */
const [FIRST_STAGE, LARGEST_OPEN_STAGE] = [200_000, 1_000_000];
const TRANSITIONS_PER_YIELD: number = 20_000;
/** The shares of the time after which the search of a design stops, and the running of an open system. */
const [DESIGN_SEARCH, OPEN_RUN] = [0.45, 0.92];

/** With no programs the kernels are the subject, so the search keeps only a stage ahead of them. */
export async function examineOpen(space: OpenSpace, work: Work): Promise<Examined> {
  const { search, onKernels } = begin(space, work, OPEN_RUN, OPEN_RUN);
  let searched: Stop | 'paused' = 'paused';
  while (searched === 'paused' && !onKernels.stopped) {
    const stage = Math.min(LARGEST_OPEN_STAGE, Math.max(FIRST_STAGE / 10, 3 * search.transitions));
    searched = await searchStage(search, search.transitions + stage, onKernels);
    await onKernels.finish(1);
  }
  function* checkRules(graph: Graph): Generator<Checked> {
    for (const each of [...promisesOfRules(graph, space), unlistedClasses(graph, space)])
      yield checkDelays(graph, space, each);
  }
  const isFaulty = searched === 'fault' || onKernels.failed !== undefined;
  const { checks, judged } = isFaulty ? { checks: [], judged: true } : await judge(search, work.budget, checkRules);
  await onKernels.finish();
  const stop = searched === 'paused' || !judged ? 'seconds' : searched;
  return { search, full: space, stop: stopAfter(stop, onKernels), checks, settled: stop === null, onKernels };
}

/** Here the design is the subject, so the search and the checks come first. */
export async function examineDesign(system: System, design: Design, work: Work): Promise<Examined> {
  const [model] = work.kernels;
  const full = new FullSpace(model, system, design);
  const interrupt = work.budget.watcher(work.name, DESIGN_SEARCH);
  const wanted = work.reduce ?? new Search(full, { maxStates: SMALL_DESIGN, interrupt }).run() === 'states';
  let obstacle = wanted ? obstacleToReduction(system, design) : undefined;
  let found = await searchDesign(wanted && !obstacle ? new ReducedSpace(model, system, design) : full, work);
  if (found.search.space !== full && (await leavesSectionsOpen(found, work.budget))) {
    found.onKernels.cancel();
    obstacle = 'a task may still be in a section after its wait has ended';
    found = await searchDesign(full, work);
  }
  const { onKernels } = found;
  // Nobody should wait long to hear of a fault that is known.
  const skips = hasFault(found.checks) && found.search.transitions >= FIRST_STAGE;
  if (skips) onKernels.cancel();
  await onKernels.finish();
  return { ...found, full, stop: skips ? 'fault' : stopAfter(found.stop, onKernels), obstacle };
}

/** Judges the graph each time that it has grown fourfold, and stops at a fault. */
async function searchDesign(space: DesignSpace, work: Work): Promise<Omit<Examined, 'full'>> {
  const { budget } = work;
  const { search, onKernels } = begin(space, work, DESIGN_SEARCH, LAST_SHARE);
  for (let stage = 0; ; stage++) {
    const stop = await searchStage(search, FIRST_STAGE * 4 ** stage, onKernels);
    if (stop === 'fault') return { search, onKernels, stop, checks: [], settled: false };
    let { checks, judged } = await judge(search, budget, (graph) => checkDesign(graph, space));
    if (stage === 0 && stop === 'paused' && !hasFault(checks)) {
      const deadlock = probeForDeadlock(space, () => budget.isPast(DESIGN_SEARCH));
      checks = checks.map((checked) => (checked.name === deadlock?.name ? deadlock : checked));
    }
    const searched = { search, onKernels, checks, settled: judged && stop === null };
    if (!judged) return { ...searched, stop: 'seconds' };
    if (stop !== 'paused' || hasFault(checks)) return { ...searched, stop: stop === 'paused' ? 'fault' : stop };
  }
}

function begin(
  space: StateSpace,
  work: Work,
  searchShare: number,
  runShare: number,
): Pick<Examined, 'search' | 'onKernels'> {
  const { name, kernels, budget, threads, maxStates } = work;
  const search = new Search(space, { maxStates, interrupt: budget.watcher(name, searchShare) });
  const watch = budget.watcher(name, runShare);
  const interrupt = (run: number): boolean => watch(search, run) === 'seconds';
  return { search, onKernels: new KernelCheck(kernels, search, { threads, interrupt }) };
}

async function searchStage(search: Search, quota: number, onKernels: KernelCheck): Promise<Stop | 'paused'> {
  const transitions = search.record();
  let stop: Stop | 'paused' = 'paused';
  while (stop === 'paused' && search.transitions < quota) {
    stop = search.run(Math.min(quota, search.transitions + TRANSITIONS_PER_YIELD));
    await letOthersRun();
  }
  await onKernels.add(transitions);
  return stop;
}

function stopAfter(stop: Stop, { failed, stopped }: KernelCheck): Stop {
  if (failed !== undefined) return 'fault';
  return stop ?? (stopped ? 'seconds' : null);
}

async function leavesSectionsOpen(
  { search, checks, settled }: Omit<Examined, 'full'>,
  budget: Budget,
): Promise<boolean> {
  if (!settled || checks.some(({ witness }) => witness?.kind === 'exclusion')) return false;
  function* check(space: DesignSpace): Generator<Checked> {
    yield checkSafeguard(search.graph, space, lingeringExclusion(space));
  }
  const found = await budget.collect(search.graph, check(search.space as DesignSpace));
  return !found.judged || hasFault(found.checks);
}

/** A property that the time did not suffice for is judged on a graph with no edges, so that it is still listed. */
async function judge(
  search: Search,
  budget: Budget,
  check: (graph: Graph) => Iterable<Checked>,
): ReturnType<Budget['collect']> {
  const { checks, judged } = await budget.collect(search.graph, check(search.graph));
  const rest = judged ? [] : [...check(new Search(search.space).graph)].slice(checks.length);
  return { checks: [...checks, ...rest], judged };
}

function hasFault(checks: readonly Checked[]): boolean {
  return checks.some(({ witness }) => witness?.fault);
}
