// Properties that a user states as functions: some must hold in every state, and others in at least one.

import { TooManyStates } from '../../../model/explain.js';
import {
  InputError,
  type KernelState,
  leavesChoices,
  type Observation,
  type Scenario,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';
import { follow } from './following.js';
import type { Move } from './lockstep.js';
import type { Failure } from './result.js';
import type { RunOptions, ScenarioTest } from './scenario-test.js';
import { recordedKernel } from './trace.js';

export interface PropertyContext {
  /** The state before the step. At boot, it is the state itself. */
  readonly before: KernelState;
  readonly observation: Observation;
  readonly system: System;
}

/** Is asked about the state after boot, with the step `{ op: 'boot' }`, and about the state after every step. */
export type Property = (state: KernelState, step: Step | { readonly op: 'boot' }, context: PropertyContext) => boolean;

/** Each by the name under which it is reported. */
export interface UserProperties {
  readonly always?: Readonly<Record<string, Property>>;
  readonly sometimes?: Readonly<Record<string, Property>>;
}

export interface NamedProperty {
  readonly name: string;
  readonly kind: keyof UserProperties;
  readonly holds: Property;
}

export type Moment = Omit<Move, 'step'> & { readonly step: Parameters<Property>[1] };

export function listProperties(properties: UserProperties): NamedProperty[] {
  return (['always', 'sometimes'] as const).flatMap((kind: keyof UserProperties) => {
    const { [kind]: given = {} } = properties;
    const remedy = `Give it as in { ${kind}: { 'a task runs': (state) => state.running !== null } }.`;
    if (typeof given !== 'object' || given === null || Symbol.iterator in given)
      throw new InputError(`${kind} is no object of named functions`, remedy);
    return Object.entries(given).map(([name, holds]: [string, Property]): NamedProperty => {
      if (typeof holds !== 'function') throw new InputError(`the property "${name}" is no function`, remedy);
      return { name, kind, holds };
    });
  });
}

export function atBoot(system: System, state: KernelState): Moment {
  const observation = { running: state.running, returns: [] };
  return { system, before: state, step: { op: 'boot' }, observation, after: state };
}

/** The property's answer, or in words how it fails: an *always* that is false, or either kind that throws. */
export function ask({ name, kind, holds }: NamedProperty, { after, step, ...context }: Moment): boolean | string {
  let answer: unknown;
  try {
    answer = holds(after, step, context);
  } catch (error) {
    return `the property "${name}" threw ${String(error)}`;
  }
  if (typeof answer === 'boolean') return answer || (kind === 'always' && `"${name}" is broken`);
  // A forgotten `return`, or a promise, would otherwise give the same verdict on every kernel.
  const gave = answer instanceof Promise ? 'a promise' : String(answer);
  if (answer instanceof Promise) answer.catch((): void => {});
  throw new InputError(`the property "${name}" gave ${gave}`, 'Let it return true or false, at once.');
}

/** States share their parts with the model, so a property that sorted a queue in place would change the rules. */
export function frozen<Value>(value: Value): Value {
  if (typeof value !== 'object' || Object.isFrozen(value)) return value;
  for (const key in value) frozen(value[key]);
  return Object.freeze(value);
}

const BLAME: string = 'property ';

export function isOfProperty({ blamed }: Failure): boolean {
  return blamed.some((name: string) => name.startsWith(BLAME));
}

/** The test, which also fails where a property does. Watched runs, which are those of a search, add to `hits`. */
export function withProperties(
  test: ScenarioTest,
  properties: readonly NamedProperty[],
  hits: Map<string, number>,
): ScenarioTest {
  const run = async (scenario: Scenario, options: RunOptions = {}): Promise<Failure | undefined> => {
    const trace: Observation[] = [];
    let broken: Failure | undefined;
    const judge = (moment: Moment): void => {
      for (const property of broken ? [] : properties) {
        const { name, kind } = property;
        const answer = ask(property, moment);
        if (answer === true && kind === 'sometimes' && options.watch) hits.set(name, (hits.get(name) ?? 0) + 1);
        if (typeof answer !== 'string') continue;
        // The shrinker keeps to whatever is blamed, and a throw is another fault than a plain `false`.
        const threw = answer.startsWith('the property ');
        const blamed = [`${BLAME}"${name}"${threw ? ', which threw' : ''}`];
        broken = { kind: 'invariant', step: trace.length, blamed, message: answer };
        return;
      }
    };
    const isEmpty = scenario.steps.length === 0;
    const watch = (move: Move): void => {
      if (trace.length === 0) judge(atBoot(move.system, frozen(move.before)));
      if (isEmpty) return;
      options.watch?.(move);
      if (broken === undefined) trace.push(frozen(move.observation));
      judge({ ...move, after: frozen(move.after) });
    };
    // A watcher sees the state after boot only as the one before a step.
    if (isEmpty) await test.run({ ...scenario, steps: [{ op: 'tick' }] }, { ...options, watch });
    const failure = await test.run(scenario, { ...options, watch });
    return broken ? { ...broken, ...movesOf(scenario, trace) } : failure;
  };
  return { ...test, run };
}

/** Where the rules leave choices, the counterexample must show those that the kernel made. */
function movesOf({ system, steps }: Scenario, trace: readonly Observation[]): Pick<Failure, 'moves'> {
  if (!leavesChoices(system)) return {};
  try {
    return { moves: follow(recordedKernel('seen', trace), { system, steps: steps.slice(0, trace.length) }).moves };
  } catch (error) {
    if (error instanceof TooManyStates) return {};
    throw error;
  }
}
