// Explores one system: the search, the checks on its graph, and what they found as scenarios.

import type { ModelKernel } from '../../../model/kernel.js';
import { SCHEDULER } from '../../../model/machines/messages.js';
import type { Design, InspectableKernel, Observation, Step, System } from '../../../model/vocabulary/index.js';
import { runLockstep } from '../../harness/lockstep/lockstep.js';
import type { Failure } from '../../harness/lockstep/result.js';
import { traceOf } from '../../harness/lockstep/trace.js';
import { checkDesign } from './design-faults.js';
import { DesignSpace } from './design-space.js';
import { KernelCheck } from './kernel-check.js';
import { checkLiveness, checkUnlistedClasses } from './liveness.js';
import { OpenSpace } from './open-space.js';
import type { Checked, Witness } from './property.js';
import type { Finding, PropertyResult, SystemResult } from './result.js';
import { Search, type SearchOptions } from './search.js';
import type { Alphabet } from './small-system.js';
import { type StateSpace, stepAt, TICK } from './space.js';

/** If no task has a program, the tasks may make any call of the alphabet. */
export interface BoundedSystem {
  readonly name: string;
  readonly system: System;
  readonly design?: Design;
  readonly alphabet?: Alphabet;
}

/** The model comes first, and the others are compared with it. */
export type Kernels = readonly [ModelKernel, ...InspectableKernel[]];

export function exploreSystem(
  bounded: BoundedSystem,
  kernels: Kernels,
  options: Omit<SearchOptions, 'transitionCheck'> = {},
): SystemResult {
  const started = performance.now();
  const { name, system, alphabet = {} } = bounded;
  const [model] = kernels;
  const space = hasPrograms(bounded)
    ? new DesignSpace(model, system, bounded.design)
    : new OpenSpace(model, system, alphabet);
  const boots = runLockstep(kernels, { system, steps: [] }) === undefined;
  const search = new Search(space, {
    ...options,
    transitionCheck: boots ? new KernelCheck(kernels, space) : undefined,
  });
  const stoppedBy = boots ? search.run() : 'fault';
  const checks = stoppedBy === 'fault' ? [] : checkGraph(search, space);
  const findings =
    stoppedBy === 'fault'
      ? [kernelFinding(kernels, space, search.faultyPath ?? [])]
      : checks.flatMap(({ witness }) => (witness ? [toFinding(model, space, witness)] : []));
  return {
    name,
    system,
    bounds: space.bounds,
    ok: findings.every(({ fault }) => !fault),
    complete: stoppedBy === null,
    stoppedBy,
    states: search.graph.store.size,
    transitions: search.transitions,
    depth: search.depth,
    seconds: (performance.now() - started) / 1000,
    properties: checks.map((checked) => verdictOn(checked, stoppedBy === null)),
    findings,
  };
}

export function hasPrograms(bounded: BoundedSystem): bounded is BoundedSystem & { readonly design: Design } {
  return bounded.design?.programs.some((program) => program !== null) ?? false;
}

function checkGraph({ graph, hazards }: Search, space: StateSpace): Checked[] {
  if (!(space instanceof DesignSpace)) return [...checkLiveness(graph, space), checkUnlistedClasses(graph, space)];
  const safety = space.safeguards.map(({ kind, name, atStake }): Checked => {
    const hazard = hazards.get(kind);
    return { name, atStake, witness: hazard && { ...hazard, fault: true } };
  });
  return [...safety, ...checkDesign(graph, space), ...checkLiveness(graph, space)];
}

function verdictOn({ name, atStake, witness }: Checked, complete: boolean): PropertyResult {
  if (witness !== undefined) return { name, verdict: witness.fault ? 'broken' : 'noted' };
  if (!complete) return { name, verdict: 'unsettled' };
  return { name, verdict: atStake ? 'holds' : 'vacuous' };
}

function toFinding(model: ModelKernel, space: StateSpace, { kind, fault, message, path, loop }: Witness): Finding {
  const steps = stepsAlong(space, [...path, ...(loop ?? [])]);
  const trace = traceOf(model, { system: space.system, steps });
  const description = loop ? `${message}. The steps from number ${path.length + 1} on can repeat for ever.` : message;
  const scenario = { description, system: space.system, steps, trace };
  return { kind, fault, message, scenario, booted: firstToRun(space), ...(loop && { loopFrom: path.length }) };
}

/** Runs the path again from boot, which tells who is to blame and shows that the scenario stands without snapshots. */
function kernelFinding(kernels: Kernels, space: StateSpace, path: readonly number[]): Finding {
  const { system } = space;
  const steps = stepsAlong(space, path);
  const failure: Failure = runLockstep(kernels, { system, steps }) ?? {
    kind: 'fault',
    step: steps.length,
    blamed: [],
    message:
      'the last step fails from a snapshot but not from boot, so a kernel does not save or restore all its state',
  };
  const trace: Observation[] = [];
  const trusted = kernels.filter(({ name }) => !failure.blamed.includes(name));
  runLockstep(trusted, { system, steps }, ({ observation }) => trace.push(observation));
  const scenario = { description: failure.message, system, steps, ...(trace.length === steps.length && { trace }) };
  return { kind: 'kernel', fault: true, message: failure.message, scenario, booted: firstToRun(space), failure };
}

function stepsAlong(space: StateSpace, moves: readonly number[]): Step[] {
  let { clock } = space.system;
  return moves.map((move) => stepAt(space, move, move === TICK ? clock++ : clock));
}

function firstToRun({ facts, initial }: StateSpace): string | null {
  return facts.running(initial[SCHEDULER]);
}
