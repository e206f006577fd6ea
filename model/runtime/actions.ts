// Takes the function out of an `assign`, `emit` or `raise`, so that it can be called without XState around it.

export interface Arguments {
  readonly context: object;
  readonly event: { readonly type: string };
}

export interface Action {
  readonly kind: 'assign' | 'emit' | 'raise';
  /** Gives the changes to the context, or the event. */
  readonly compute: (args: Arguments) => object;
}

interface BuiltinAction {
  readonly type?: string;
  readonly assignment?: object;
  readonly event?: object;
}

export function unwrapAction(name: string, implementation: unknown): Action {
  const { type, assignment, event } = (implementation ?? {}) as BuiltinAction;
  if (type === 'xstate.assign' && assignment) return { kind: 'assign', compute: assigner(assignment) };
  if (type === 'xstate.emit' && event) return { kind: 'emit', compute: asFunction(event) };
  if (type === 'xstate.raise' && event) return { kind: 'raise', compute: asFunction(event) };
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

export type Merge = (context: object, changes: object) => object;

/**
 * `{ ...context, ...changes }` for contexts with the keys of `sample`. Spelled out for each machine, it is seven times
 * as fast as one spread that sees them all.
 */
export function mergeFor(sample: object): Merge {
  const fields = Object.keys(sample).map(
    (key) => `${key}: changes.${key} === undefined ? context.${key} : changes.${key}`,
  );
  return new Function('context', 'changes', `return { ${fields.join(', ')} };`) as Merge;
}
