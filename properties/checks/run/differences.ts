// Comparing the nucleus with the model, and putting a difference into words.

import { hex } from '../../../emulator/cpu/index.js';
import { sameState } from '../../../model/vocabulary/equality.js';
import type { KernelState, TaskState } from '../../../model/vocabulary/index.js';
import { describeDisagreement } from '../../harness/lockstep/disagreement.js';
import type { LineChange } from './events.js';
import type { Program } from './program.js';

/** Words that are slow to find are found only on demand: most objections are to an order that is then passed over. */
export type Objection = string | (() => string);

export function inWords(objection: Objection): string {
  return typeof objection === 'string' ? objection : objection();
}

export function stateDifference(model: KernelState, nucleus: KernelState): Objection | null {
  if (sameState(model, nucleus)) return null;
  // A task may see its result later than in the model, or hold it in its registers. It is checked at the return.
  const [expected, actual] = [withSharedResults(model, nucleus), withSharedResults(nucleus, model)];
  return sameState(expected, actual) ? null : (): string => describeDifference(expected, actual);
}

function describeDifference(expected: KernelState, actual: KernelState): string {
  const opinions = [
    { kernel: 'model', value: expected },
    { kernel: 'nucleus', value: actual },
  ];
  const { path, values } = describeDisagreement('state', 0, opinions).difference ?? { path: 'the state', values: [] };
  return `${path} is ${values[1]?.value} in the nucleus, ${values[0]?.value} in the model`;
}

function withSharedResults(state: KernelState, other: KernelState): KernelState {
  const tasks = state.tasks.map(
    (task: TaskState, index: number): TaskState =>
      task.result && !other.tasks[index].result ? { ...task, result: null } : task,
  );
  return { ...state, tasks };
}

export function sameLineChanges(first: readonly LineChange[], second: readonly LineChange[]): boolean {
  return (
    first.length === second.length &&
    first.every(({ routine, level }, at: number) => routine === second[at].routine && level === second[at].level)
  );
}

export function describeLineChanges(changes: readonly LineChange[], program: Program): string {
  const calls = changes.map(({ routine, level }) => `${program.place(routine).symbol ?? hex(routine)}(${level})`);
  return calls.join(' and ') || 'no line routine';
}
