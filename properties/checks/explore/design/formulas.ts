// Turns a formula into a function of a state.

import type { Design, Expression, Formula, Operator, Query } from '../../../../model/vocabulary/index.js';
import { isStatement } from '../../../../model/vocabulary/index.js';
import type { DesignSpace } from './design-space.js';
import { isIn } from './programs.js';

export type Evaluator = (vector: Int32Array) => number;

const OPERATIONS: Readonly<Record<Operator, (left: number, right: number) => number | boolean>> = {
  or: (left, right) => left !== 0 || right !== 0,
  and: (left, right) => left !== 0 && right !== 0,
  '==': (left, right) => left === right,
  '!=': (left, right) => left !== right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  // Never negative, so that `(index - 1) % 4` goes round a ring.
  '%': (left, right) => ((left % right) + right) % right,
};

export function compile(expression: Expression, space: DesignSpace): Evaluator {
  if ('value' in expression) return () => expression.value;
  if ('query' in expression) return compileQuery(expression.query, expression.name, space);
  if ('variable' in expression) {
    const slot = space.programs.firstVariableSlot + expression.variable;
    return (vector) => vector[slot];
  }
  const [left, right] = [compile(expression.left, space), compile(expression.right, space)];
  const operation = OPERATIONS[expression.operator];
  return (vector) => Number(operation(left(vector), right(vector)));
}

function compileQuery(query: Query, name: string, { facts, numbered, programs }: DesignSpace): Evaluator {
  if (query === 'inside') {
    const actors = [...programs.actors.values()];
    return (vector) => actors.filter((actor) => isIn(programs.placeOf(actor, vector), name)).length;
  }
  const slot = numbered.slotOf(name);
  if (query === 'count' || query === 'waiters') return (vector) => facts[query](vector[slot]);
  if (query === 'waiting') return (vector) => Number(Boolean(facts.task(vector[slot]).want?.object));
  return (vector) => Number(facts.task(vector[slot])[query]);
}

/** Whether any formula of the design has that query. */
export function asks({ programs, invariants }: Design, query: Query): boolean {
  const has = (expression: Expression): boolean =>
    'operator' in expression
      ? has(expression.left) || has(expression.right)
      : 'query' in expression && expression.query === query;
  const statements = programs
    .flatMap((program) => program ?? [])
    .map(({ action }) => action)
    .filter(isStatement);
  return [...invariants, ...statements.map(({ formula }) => formula)].some(({ expression }: Formula) =>
    has(expression),
  );
}
