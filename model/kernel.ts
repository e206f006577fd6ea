// The model as a kernel: the machines of a system behind the interface that all kernels share.

import type { AnyStateMachine } from 'xstate';
import { describeCharts } from './charts.js';
import { MACHINES, type MachineName } from './machines/index.js';
import { type Report, SCHEDULER } from './machines/messages.js';
import type { SchedulerContext } from './machines/scheduler.js';
import { bootNetwork, type Runners } from './runtime/boot.js';
import { CachedRunner, type Tally } from './runtime/cached.js';
import type { Cell, Runner } from './runtime/cell.js';
import { tickMany } from './runtime/long-tick.js';
import type { Network } from './runtime/network.js';
import { plainRunner } from './runtime/plain.js';
import { observe, requestFor } from './runtime/steps.js';
import { viewKernel } from './runtime/view.js';
import { namesOf } from './runtime/xstate-internals.js';
import type {
  InspectableInstance,
  Kernel,
  KernelState,
  ModelCoverage,
  Observation,
  Step,
  System,
} from './vocabulary/index.js';

/** Guards and actions by name, as XState's `provide` takes them. An action is an `assign`, an `emit` or a `raise`. */
type Replacements = Parameters<AnyStateMachine['provide']>[0];

export interface ModelOptions {
  readonly provide?: Readonly<Partial<Record<MachineName, Replacements>>>;
  /** Use XState's `transition()` for every event, and no cache. Counts no coverage. */
  readonly plain?: boolean;
  /** Is told the ids of the transitions that each event takes. Not in plain mode. */
  readonly onTransitions?: (ids: readonly string[]) => void;
}

export interface ModelKernel extends Kernel<ModelInstance> {
  /** All hits since the kernel was created, over every boot. */
  coverage(): ModelCoverage;
}

export function createModelKernel({ provide = {}, plain = false, onTransitions }: ModelOptions = {}): ModelKernel {
  const runners = Object.entries(MACHINES).map(([name, original]): [string, Runner] => {
    const replacements = provide[name as MachineName];
    const machine = replacements ? replace(original, replacements) : original;
    return [name, plain ? plainRunner(machine) : new CachedRunner(machine, onTransitions)];
  });
  const byName = Object.fromEntries(runners) as Runners;
  return {
    name: 'model',
    boot: (system: System): ModelInstance => new ModelInstance(system, bootNetwork(system, byName)),
    coverage: (): ModelCoverage =>
      countHits(runners.flatMap(([, runner]) => (runner instanceof CachedRunner ? runner.tallies : []))),
  };
}

export class ModelInstance implements InspectableInstance<readonly Cell[]> {
  constructor(
    private readonly system: System,
    readonly network: Network,
  ) {}

  step(step: Step): Observation {
    const reports: Report[] = [];
    if (step.op === 'tick' && (step.times ?? 1) > 1) tickMany(this.network, step.times as number, reports);
    else this.network.send(requestFor(step), reports);
    return observe((this.network.cells[SCHEDULER].context as SchedulerContext).running, reports);
  }

  state(): KernelState {
    return viewKernel(this.system, this.network.cells);
  }

  save(): readonly Cell[] {
    return this.network.cells.slice();
  }

  restore(snapshot: readonly Cell[]): void {
    this.network.cells = snapshot.slice();
  }
}

/** Refuses a name that the machine does not use, which would otherwise replace nothing without a word. */
function replace(machine: AnyStateMachine, replacements: Replacements): AnyStateMachine {
  for (const kind of ['guards', 'actions'] as const) {
    const unknown = Object.keys(replacements[kind] ?? {}).find((name) => !namesOf(machine, kind).includes(name));
    if (unknown !== undefined) throw new Error(`'${unknown}' is not among the ${kind} of the ${machine.id} machine.`);
  }
  return machine.provide(replacements);
}

function countHits(tallies: readonly Tally[]): ModelCoverage {
  const charts = describeCharts();
  const states = Object.fromEntries(charts.flatMap((chart) => chart.states.map(({ id }) => [id, 0])));
  const transitions = Object.fromEntries(charts.flatMap((chart) => chart.transitions.map(({ id }) => [id, 0])));
  for (const tally of tallies) {
    for (const id of tally.states) states[id] += tally.hits;
    for (const id of tally.transitions) transitions[id] += tally.hits;
  }
  return { states, transitions };
}
