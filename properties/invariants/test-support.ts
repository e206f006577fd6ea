// A busy, healthy state in which tests plant one flaw at a time.

import { createReferenceKernel } from '../../impl/reference/kernel.js';
import type { KernelState, Observation, Step, System } from '../../model/vocabulary/index.js';
import { parseSystem } from '../harness/formats/index.js';

export type Mutable<Value> = { -readonly [Key in keyof Value]: Mutable<Value[Key]> };

const TASKS = ['large', 'small', 'reader', 'driver', 'rival', 'sleeper', 'main', 'spare'] as const;

export const SYSTEM: System = parseSystem({
  priorities: 2,
  table: [0, 0],
  tasks: TASKS.map((name) => ({ name })),
  semaphores: [{ name: 's', count: 1 }],
  segments: [{ name: 'g' }, { name: 'h' }, { name: 'loose' }],
  mailboxes: [{ name: 'empty' }, { name: 'full', segments: ['g', 'h'] }],
  exchanges: [
    { name: 'input', size: 4, low: 2, high: 2 },
    { name: 'output', size: 2, low: 1, high: 2, filled: 1 },
  ],
}).system;

/** Leaves `main` running and `spare` ready. */
const SET_UP: readonly Step[] = [
  { op: 'SF$RCRW', semaphore: 's', units: 3, ticks: 2 },
  { op: 'SF$RCIW', semaphore: 's', units: 1 },
  { op: 'MB$RCIW', mailbox: 'empty' },
  { op: 'IT$CNIW', exchange: 'input' },
  { op: 'IT$ENAB', exchange: 'input' },
  { op: 'IT$TSIW', exchange: 'input' },
  { op: 'IT$CNIW', exchange: 'input' },
  { op: 'TS$DLAY', ticks: 5 },
];

export interface Outcome {
  readonly before: KernelState;
  readonly observation: Mutable<Observation>;
  readonly after: Mutable<KernelState>;
}

/** One correct step from the busy state, in copies that a test may spoil. */
export function busyStep(step: Step): Outcome {
  const instance = createReferenceKernel().boot(SYSTEM);
  for (const earlier of SET_UP) instance.step(earlier);
  const before = instance.state();
  return { before, observation: copy(instance.step(step)), after: copy(instance.state()) };
}

export function task(state: Mutable<KernelState>, name: (typeof TASKS)[number]): Mutable<KernelState>['tasks'][0] {
  return state.tasks[TASKS.indexOf(name)];
}

function copy<Value>(value: Value): Mutable<Value> {
  return JSON.parse(JSON.stringify(value));
}
