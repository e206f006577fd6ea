// The statecharts of TERMES's rules, for XState's own tools and for Stately's editor.

import { type ContextFrom, createMachine, type StateMachine } from 'xstate';
import { MACHINES, type MachineName } from '../model/machines/index.js';
import { InputError } from '../model/vocabulary/index.js';
import { suggest } from '../properties/harness/formats/index.js';

type Originals = typeof MACHINES;

/** What the model gives each machine when it boots a small system. */
const DEFAULT_INPUTS: { readonly [Name in MachineName]: ContextFrom<Originals[Name]> } = {
  scheduler: { table: [0], cursor: 0, ready: [[]], running: null },
  clock: { now: 0, timers: [] },
  task: { name: 't1', priority: 0, maxPriority: 0, classes: 1, want: null, result: null },
  semaphore: { name: 's1', count: 0, queue: [] },
  mailbox: { name: 'm1', segments: [], waiters: [] },
  segment: { name: 'g1' },
  exchange: { name: 'x1', size: 4, low: 1, high: 3, filled: 0, held: 0, connected: null, waiters: [] },
};

// biome-ignore format: one parameter to a line would hide that only the input changes.
type WithOptionalInput<Machine> =
  Machine extends StateMachine<infer Context, infer Event, infer Children, infer Actor, infer Action, infer Guard, infer Delay, infer Value, infer Tag, infer Input, infer Output, infer Emitted, infer Meta, infer Schema>
    ? StateMachine<Context, Event, Children, Actor, Action, Guard, Delay, Value, Tag, Partial<Input> | undefined, Output, Emitted, Meta, Schema>
    : never;

export type Machines = { readonly [Name in MachineName]: WithOptionalInput<Originals[Name]> };

/** The model's own charts, guards and actions. A machine's input is its first context, and each field has a default. */
export const machines: Machines = Object.freeze(
  Object.fromEntries(Object.keys(MACHINES).map((name: string) => [name, withDefaults(name as MachineName)])),
) as Machines;

function withDefaults(name: MachineName): unknown {
  const { config, implementations } = MACHINES[name];
  const context = ({ input = {} }: { input?: object }): object => ({ ...DEFAULT_INPUTS[name], ...input });
  return createMachine({ ...config, context } as never, implementations as never);
}

/** The chart as JSON that `createMachine` takes. Guards and actions are there by name, without their code. */
export function machineJson(name: MachineName): string {
  if (!Object.hasOwn(MACHINES, name))
    throw new InputError(`there is no machine '${name}'`, suggest(String(name), Object.keys(MACHINES)));
  return `${JSON.stringify({ ...MACHINES[name].config, context: DEFAULT_INPUTS[name] }, null, 2)}\n`;
}

/** The same chart as a module, which is the form that Stately's editor imports. */
export function machineSource(name: MachineName): string {
  const config = machineJson(name).trimEnd();
  return `import { createMachine } from 'xstate';\n\nexport const machine = createMachine(${config});\n`;
}
