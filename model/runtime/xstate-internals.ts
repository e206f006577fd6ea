// Every read of XState that its documentation does not promise is in this file. Any release may change them, so
// package.json pins the exact version. After an upgrade, run the tests of model/: they compare the cached runtime with
// XState's own.

import type {
  AnyMachineSnapshot,
  AnyStateMachine,
  AnyStateNode,
  AnyTransitionDefinition,
  InspectionEvent,
} from 'xstate';
import type { ChartState, ChartTransition } from '../vocabulary/index.js';

export interface Arguments {
  readonly context: object;
  readonly event: { readonly type: string };
}

export interface Action {
  readonly name: string;
  readonly kind: 'assign' | 'emit' | 'raise';
  /** Gives the changes to the context, or the event. */
  readonly compute: (args: Arguments) => object;
}

interface BuiltinAction {
  readonly type?: string;
  readonly assignment?: object;
  readonly event?: object;
}

/** The function inside an `assign`, `emit` or `raise`, so that it can be called without XState around it. */
export function actionOf(machine: AnyStateMachine, name: string): Action {
  const { type, assignment, event } = (machine.implementations.actions[name] ?? {}) as BuiltinAction;
  if (type === 'xstate.assign' && assignment) return { name, kind: 'assign', compute: assigner(assignment) };
  if (type === 'xstate.emit' && event) return { name, kind: 'emit', compute: asFunction(event) };
  if (type === 'xstate.raise' && event) return { name, kind: 'raise', compute: asFunction(event) };
  throw new Error(`The model's action '${name}' must be an assign, an emit or a raise.`);
}

function asFunction(value: unknown): Action['compute'] {
  return typeof value === 'function' ? (value as Action['compute']) : (): object => value as object;
}

function assigner(assignment: object): Action['compute'] {
  if (typeof assignment === 'function') return assignment as Action['compute'];
  return (args: Arguments): object =>
    Object.fromEntries(Object.entries(assignment).map(([key, value]) => [key, asFunction(value)(args)]));
}

export function guardOf(machine: AnyStateMachine, name: string): (args: Arguments) => boolean {
  return machine.implementations.guards[name] as (args: Arguments) => boolean;
}

export function namesOf(machine: AnyStateMachine, kind: 'guards' | 'actions'): string[] {
  return Object.keys(machine.implementations[kind]);
}

/** Whether the guard is one of XState's own, such as `stateIn` or `or`. */
export function isBuiltinGuard(machine: AnyStateMachine, name: string): boolean {
  return 'check' in guardOf(machine, name);
}

/** The events that are emitted by the actions which `transition()` returned. */
export function emittedBy(actions: readonly unknown[]): object[] {
  return (actions as { type: string; params: { event: object } }[])
    .filter(({ type }) => type === 'xstate.emit')
    .map(({ params }) => params.event);
}

export function activeStateIds(snapshot: AnyMachineSnapshot): string[] {
  return snapshot._nodes.map(({ id }) => id);
}

/** The ids of the transitions that an event of this type would take. */
export function enabledTransitionIds(machine: AnyStateMachine, snapshot: AnyMachineSnapshot, type: string): string[] {
  return machine.getTransitionData(snapshot, { type }).map(transitionId);
}

/** The transitions that a running actor has just taken, if that is what it tells its inspector. */
export function transitionsTaken(inspected: InspectionEvent): ChartTransition[] {
  return inspected.type === '@xstate.microstep' ? inspected._transitions.map(describeTransition) : [];
}

/** Unique, as two transitions with the same source, event and guard would make the second unreachable. */
function transitionId({ source, eventType, guard }: AnyTransitionDefinition): string {
  return `${source.id}: ${eventType}${guard === undefined ? '' : ` [${String(guard)}]`}`;
}

export function describeState(node: AnyStateNode): ChartState {
  return {
    id: node.id,
    name: node.key,
    kind: node.type as ChartState['kind'],
    parent: node.parent?.id ?? null,
    initial: node.parent?.config.initial === node.key,
    entry: node.entry.map(String),
    exit: node.exit.map(String),
    description: node.description ?? null,
  };
}

export function describeTransition(transition: AnyTransitionDefinition): ChartTransition {
  return {
    id: transitionId(transition),
    source: transition.source.id,
    target: transition.target?.[0].id ?? null,
    event: transition.eventType,
    guard: transition.guard === undefined ? null : String(transition.guard),
    actions: transition.actions.map(String),
  };
}
