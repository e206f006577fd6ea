// The model as a kernel: the machines of a system behind the interface that all kernels share.

import type { AnyStateMachine } from 'xstate';
import { describeCharts } from './charts.js';
import { MACHINES, type MachineName } from './machines/index.js';
import { bootNetwork, type Runners } from './runtime/boot.js';
import { CachedRunner, type Tally } from './runtime/cached.js';
import type { Runner } from './runtime/cell.js';
import { chosenRunners } from './runtime/chosen/boot.js';
import { ChosenInstance } from './runtime/chosen/instance.js';
import type { Move } from './runtime/chosen/moves.js';
import { ModelInstance } from './runtime/instance.js';
import { plainRunner } from './runtime/plain.js';
import { namesOf } from './runtime/xstate-internals.js';
import {
  areTermesRules,
  type Chart,
  type Kernel,
  type ModelCoverage,
  type Rules,
  rulesOf,
  type System,
  TERMES_RULES,
} from './vocabulary/index.js';

export { ModelInstance, type Successor } from './runtime/instance.js';

/** Guards and actions by name, as XState's `provide` takes them. An action is an `assign`, an `emit` or a `raise`. */
type Replacements = Parameters<AnyStateMachine['provide']>[0];

export interface ModelOptions {
  /** For TERMES's machines only. */
  readonly provide?: Readonly<Partial<Record<MachineName, Replacements>>>;
  /** Use XState's `transition()` for every event, and no cache. Counts no coverage. */
  readonly plain?: boolean;
  /** Is told the ids of the transitions that each event takes, and the context of the object. Not in plain mode. */
  readonly onTransitions?: (ids: readonly string[], context: object) => void;
}

export interface ModelKernel extends Kernel<ModelInstance> {
  /** All hits on the machines for those rules since the kernel was created, over every boot. */
  coverage(rules?: Rules): ModelCoverage;
  /** The same kernel, but where the rules leave a choice it makes these moves, and after them takes the first option. */
  along(moves: readonly Move[]): Kernel<ModelInstance>;
}

export function createModelKernel({ provide = {}, plain = false, onTransitions }: ModelOptions = {}): ModelKernel {
  const runnerOf = (machine: AnyStateMachine): Runner =>
    plain ? plainRunner(machine) : new CachedRunner(machine, onTransitions);
  const termes = Object.fromEntries(
    Object.entries(MACHINES).map(([name, original]): [string, Runner] => {
      const replacements = provide[name as MachineName];
      return [name, runnerOf(replacements ? replace(original, replacements) : original)];
    }),
  ) as Runners;
  const chosen = chosenRunners(runnerOf);
  const boot = (system: System, moves: readonly Move[]): ModelInstance =>
    areTermesRules(system.rules)
      ? new ModelInstance(system, bootNetwork(system, termes))
      : new ChosenInstance(system, chosen(rulesOf(system)), moves);
  return {
    name: 'model',
    boot: (system: System): ModelInstance => boot(system, []),
    along: (moves: readonly Move[]): Kernel<ModelInstance> => ({
      name: 'model',
      boot: (system: System) => boot(system, moves),
    }),
    coverage(rules: Rules = TERMES_RULES): ModelCoverage {
      const runners: Runner[] = Object.values(areTermesRules(rules) ? termes : chosen(rules));
      const tallies = runners.flatMap((runner) => (runner instanceof CachedRunner ? runner.tallies : []));
      return countHits(describeCharts(rules), tallies);
    },
  };
}

export function isModelKernel(kernel: Kernel): kernel is ModelKernel {
  return 'along' in kernel;
}

/** Refuses a name that the machine does not use, which would otherwise replace nothing without a word. */
function replace(machine: AnyStateMachine, replacements: Replacements): AnyStateMachine {
  for (const kind of ['guards', 'actions'] as const) {
    const unknown = Object.keys(replacements[kind] ?? {}).find((name) => !namesOf(machine, kind).includes(name));
    if (unknown !== undefined) throw new Error(`'${unknown}' is not among the ${kind} of the ${machine.id} machine.`);
  }
  return machine.provide(replacements);
}

function countHits(charts: readonly Chart[], tallies: readonly Tally[]): ModelCoverage {
  const states = Object.fromEntries(charts.flatMap((chart) => chart.states.map(({ id }) => [id, 0])));
  const transitions = Object.fromEntries(charts.flatMap((chart) => chart.transitions.map(({ id }) => [id, 0])));
  for (const tally of tallies) {
    for (const id of tally.states) states[id] += tally.hits;
    for (const id of tally.transitions) transitions[id] += tally.hits;
  }
  return { states, transitions };
}
