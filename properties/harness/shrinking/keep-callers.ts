// A call is made by whichever task is running, so removing one step can hand all later ones to other tasks.
// Here each call is tied to the task that made it, and ticks are added wherever that task needs the CPU back.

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

export interface Line {
  readonly step: Step;
  /** Null for a tick or a signal. */
  readonly actor: string | null;
  readonly clock: number;
}

export function linesOf(scenario: Scenario): Line[] {
  const states = historyOf(scenario);
  return scenario.steps.map((step: Step, index: number) => {
    const { running, clock } = states[index];
    return { step, actor: isTaskCall(step) ? running : null, clock };
  });
}

export function perform(system: System, lines: readonly Line[]): Scenario {
  const guide = createReferenceKernel().boot(system);
  const steps: Step[] = [];
  let { running, clock } = guide.state();

  const ticksUntilRunning = (actor: string): number => {
    const snapshot = guide.save();
    for (let ticks = 1; ticks <= system.tasks.length + 4; ticks++) {
      if (guide.step({ op: 'tick' }).running === actor) return ticks;
    }
    guide.restore(snapshot);
    return 0;
  };

  for (const line of lines) {
    const ticks = line.actor === null || line.actor === running ? 0 : ticksUntilRunning(line.actor);
    if (ticks > 0) addTicks(steps, ticks);
    clock += ticks;
    const step = shiftLimit(line.step, clock - line.clock);
    steps.push(step);
    running = guide.step(step).running;
    clock += ticksIn(step);
  }
  return { system, steps };
}

/** With the tasks declared in the order in which they first act, each may get the CPU without a tick. */
function inOrderOfAppearance(system: System, lines: readonly Line[]): System {
  const entrance = ({ name }: TaskDeclaration): number => {
    const index = lines.findIndex(({ actor }: Line) => actor === name);
    return index < 0 ? lines.length : index;
  };
  return {
    ...system,
    tasks: system.tasks.toSorted((a: TaskDeclaration, b: TaskDeclaration) => entrance(a) - entrance(b)),
  };
}

export function* dropKeepingCast(scenario: Scenario): Generator<Edit> {
  const lines = linesOf(scenario);
  const { system } = scenario;
  for (const span of spans(lines.length)) {
    const kept = (): Line[] => without(lines, span);
    yield (): Scenario => perform(system, kept());
    yield (): Scenario => perform(inOrderOfAppearance(system, kept()), kept());
  }
}

/** One class and no table, which leaves round robin to be undone by ticks. */
export function* flattenKeepingCast(scenario: Scenario): Generator<Edit> {
  const tasks = scenario.system.tasks.map(({ name }: TaskDeclaration) => ({ name, priority: 0, maxPriority: 0 }));
  const system = { ...scenario.system, priorities: 1, table: [0], tasks };
  const lines = linesOf(scenario);
  yield (): Scenario => ({ system, steps: scenario.steps });
  yield (): Scenario => perform(inOrderOfAppearance(system, lines), lines);
}
