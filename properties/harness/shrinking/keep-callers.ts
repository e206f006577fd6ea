// A call is made by whichever task is running, so removing one step can hand all later calls to other tasks.
// These passes note which task made each call, and add ticks wherever that task needs the CPU back. For example, if
// t1 sleeps and then t2 sends, removing the sleep leaves t1 running, so a tick is put before the send.

import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import {
  isTaskCall,
  type Scenario,
  type Step,
  type System,
  type TaskDeclaration,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { spans, without } from '../generation/spans.js';
import { addTicks, type Edit, historyOf, shiftLimit } from './edit.js';

export interface StepWithCaller {
  readonly step: Step;
  /** Null for a tick or an interrupt. */
  readonly caller: string | null;
  readonly clock: number;
}

export function withCallers(scenario: Scenario): StepWithCaller[] {
  const states = historyOf(scenario);
  return scenario.steps.map((step: Step, index: number) => {
    const { running, clock } = states[index];
    return { step, caller: isTaskCall(step) ? running : null, clock };
  });
}

/** The scenario in which each step has its old caller, as far as added ticks can bring that about. */
export function rebuild(system: System, entries: readonly StepWithCaller[]): Scenario {
  const reference = createReferenceKernel().boot(system);
  const steps: Step[] = [];
  let { running, clock } = reference.state();

  const ticksUntilRunning = (caller: string): number => {
    const snapshot = reference.save();
    for (let ticks = 1; ticks <= system.tasks.length + 4; ticks++) {
      if (reference.step({ op: 'tick' }).running === caller) return ticks;
    }
    reference.restore(snapshot);
    return 0;
  };

  for (const entry of entries) {
    const ticks = entry.caller === null || entry.caller === running ? 0 : ticksUntilRunning(entry.caller);
    if (ticks > 0) addTicks(steps, ticks);
    clock += ticks;
    const step = shiftLimit(entry.step, clock - entry.clock);
    steps.push(step);
    running = reference.step(step).running;
    clock += ticksIn(step);
  }
  return { system, steps };
}

/** With the tasks declared in the order in which they first act, each may get the CPU without a tick. */
function inOrderOfAppearance(system: System, entries: readonly StepWithCaller[]): System {
  const firstCall = ({ name }: TaskDeclaration): number => {
    const index = entries.findIndex(({ caller }: StepWithCaller) => caller === name);
    return index < 0 ? entries.length : index;
  };
  return {
    ...system,
    tasks: system.tasks.toSorted((a: TaskDeclaration, b: TaskDeclaration) => firstCall(a) - firstCall(b)),
  };
}

export function* dropKeepingCallers(scenario: Scenario): Generator<Edit> {
  const entries = withCallers(scenario);
  const { system } = scenario;
  for (const span of spans(entries.length)) {
    const kept = (): StepWithCaller[] => without(entries, span);
    yield (): Scenario => rebuild(system, kept());
    yield (): Scenario => rebuild(inOrderOfAppearance(system, kept()), kept());
  }
}

/** Puts all tasks in one class. They then run round robin, so ticks can bring each caller back. */
export function* flattenKeepingCallers(scenario: Scenario): Generator<Edit> {
  const tasks = scenario.system.tasks.map(({ name }: TaskDeclaration) => ({ name, priority: 0, maxPriority: 0 }));
  const system = { ...scenario.system, priorities: 1, table: [0], tasks };
  const entries = withCallers(scenario);
  yield (): Scenario => ({ system, steps: scenario.steps });
  yield (): Scenario => rebuild(inOrderOfAppearance(system, entries), entries);
}
