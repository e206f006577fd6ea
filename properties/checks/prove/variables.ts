// The variables of a proof, and the system and the steps that are made of them.

import {
  type ArgumentName,
  CALLS,
  type CallName,
  type ObjectArgument,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';
import { KINDS, namesOf } from '../../../model/vocabulary/names.js';
import { type Numbers, Term, type Valuation, type Value, type Variable } from './symbolic/numbers.js';
import type { Condition } from './symbolic/paths.js';

export const GROUP = {
  time: 1,
  units: 2,
  ring: 4,
  priority: 8,
  /** What a task has in its registers between two calls, and must get back. */
  registers: 16,
  /** What a call has in the registers that it does not use, and RAM that means nothing. */
  unknown: 32,
} as const;

/** The width and the group of each number in the machines' contexts, in a system or in a step, by its key there. */
const FIELDS: Readonly<Record<string, readonly [number, number]>> = {
  ...Object.fromEntries(['now', 'clock', 'deadline', 'until', 'ticks'].map((key) => [key, [16, GROUP.time]])),
  ...Object.fromEntries(['count', 'units'].map((key) => [key, [16, GROUP.units]])),
  ...Object.fromEntries(['size', 'low', 'high', 'filled', 'held'].map((key) => [key, [8, GROUP.ring]])),
  ...Object.fromEntries(['priority', 'maxPriority'].map((key) => [key, [8, GROUP.priority]])),
};

/** A priority in the state selects a chain, so it is part of the structure. */
export function isStateNumber(key: string): boolean {
  return Object.hasOwn(FIELDS, key) && key !== 'priority';
}

/** The system and the machines share one variable for each of these. */
export function neverChanges(key: string): boolean {
  return ['size', 'low', 'high', 'maxPriority'].includes(key);
}

/** Such as `count of s`. */
export function variableFor(numbers: Numbers, key: string, owner: string): Variable {
  return numbers.variable(`${key} of ${owner}`, ...FIELDS[key]);
}

/** The code that gets a term is rewritten to take it, but its types do not know that. */
export function asNumber(value: Value): number {
  return value as number;
}

/** The system with a variable for each of its numbers. Those that never change are the same as in its states. */
export function symbolicSystem(numbers: Numbers, shape: System): System {
  const fixed = (key: string, owner: string): number => asNumber(variableFor(numbers, key, owner).term);
  const atBoot = (key: string, owner: string): number => fixed(key, `${owner} at boot`);
  return {
    ...shape,
    clock: atBoot('clock', 'the system'),
    tasks: shape.tasks.map(({ name }) => ({
      name,
      priority: atBoot('priority', name),
      maxPriority: fixed('maxPriority', name),
    })),
    semaphores: shape.semaphores.map(({ name }) => ({ name, count: atBoot('count', name) })),
    exchanges: shape.exchanges.map(({ name }) => ({
      name,
      size: fixed('size', name),
      low: fixed('low', name),
      high: fixed('high', name),
      filled: atBoot('filled', name),
    })),
  };
}

/** What makes a system legal: first what holds in every state, then that and what holds of the values at boot. */
export function legalSystems(numbers: Numbers, { tasks, exchanges, priorities }: System): [Condition, Condition] {
  const { bdd } = numbers;
  const inOrder = (...chains: Value[][]): Condition => [
    bdd.all(
      chains.flatMap((chain) => chain.slice(1).map((next, at) => bdd.not(numbers.compare('<', next, chain[at])))),
    ),
  ];
  const margins = exchanges.map(({ low, high, size }) => [1, low, high, size]);
  const rings = inOrder(...margins, ...exchanges.map(({ filled, size }) => [filled, size]));
  const classes = inOrder(...tasks.map(({ maxPriority, priority }) => [maxPriority, priority, priorities - 1]));
  return [inOrder(...margins), [...rings, ...classes]];
}

/** The tick, and each of the calls on each of the system's objects, with a variable for every number. */
export function symbolicSteps(numbers: Numbers, system: System, calls: readonly CallName[]): Step[] {
  const choices = (name: ArgumentName): (string | Term)[] =>
    KINDS.includes(name as ObjectArgument)
      ? namesOf(system, name as ObjectArgument)
      : [variableFor(numbers, name, 'the call').term];
  const stepsOf = (op: CallName): object[] =>
    CALLS[op].args.reduce(
      (steps: object[], name) => steps.flatMap((step) => choices(name).map((value) => ({ ...step, [name]: value }))),
      [{ op }],
    );
  return [{ op: 'tick' }, ...(calls.flatMap(stepsOf) as Step[])];
}

/** A copy of plain data in which `change` has had each value that is not a list or a record. */
export function mapLeaves<Data>(data: Data, change: (leaf: unknown, key: string, owner: string) => unknown): Data {
  const visit = (value: unknown, key: string, owner: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => visit(item, key, owner));
    if (value === null || typeof value !== 'object' || Object.getPrototypeOf(value) !== Object.prototype) {
      return change(value, key, owner);
    }
    const record = value as Record<string, unknown>;
    const copy: Record<string, unknown> = {};
    const named = String(record.task ?? record.name ?? owner);
    for (const field in record) copy[field] = visit(record[field], field, named);
    return copy;
  };
  return visit(data, '', 'the system') as Data;
}

export function concreteOf<Data>(data: Data, valuation: Valuation): Data {
  return mapLeaves(data, (leaf) => (leaf instanceof Term ? leaf.numbers.evaluate(leaf, valuation) : leaf));
}
