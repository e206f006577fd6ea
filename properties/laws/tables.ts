// The paper's three examples of a scheduler table, and what it says that each gives; and how busy tasks share the CPU
// under rules that have no table.

import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  type InspectableKernel,
  needsStrictPriority,
  plainSystem,
  type Rules,
  type Scenario,
  type System,
  withRules,
} from '../../model/vocabulary/index.js';
import { scenarios } from '../harness/shrinking/arbitraries.js';

/** With the highest class as the only row, a task is started only if no higher class has a ready task. */
export function oneRowGivesStrictPriority(kernel: InspectableKernel, rules: Rules): fc.IProperty<[Scenario]> {
  return fc.property(scenarios({ rules }), ({ system, steps }) => {
    const instance = kernel.boot({ ...system, table: [0] });
    let running = instance.state().running;
    for (const step of steps) {
      const previous = running;
      running = instance.step(step).running;
      if (running === null || (running === previous && !(step.op === 'tick' && rules.timeSlicing))) continue;
      const { tasks, ready } = instance.state();
      const started = tasks.find(({ name }) => name === running);
      assert.deepEqual(ready.slice(0, started?.priority).flat(), [], `${running} was started past a higher class`);
    }
  });
}

/** With every task in one class, the one that has waited longest runs next, whatever the table says. */
export function oneClassGivesRoundRobin(
  kernel: InspectableKernel,
  rules: Rules,
): fc.IProperty<[number, number, number[]]> {
  const priority = fc.nat({ max: 3 });
  const table = needsStrictPriority(rules) ? fc.constant<number[]>([0]) : fc.array(priority, { minLength: 1 });
  return fc.property(fc.integer({ min: 1, max: 20 }), priority, table, (tasks, shared, rows) => {
    const system = busySystem(rules, 4, rows, Array(tasks).fill(shared));
    const lap = system.tasks.map((_, index) => (index + 1) % tasks);
    assert.deepEqual(turns(kernel, system, 3 * tasks), [...lap, ...lap, ...lap]);
  });
}

/** With class 0 in every second row, class 1 in every fourth and so on, each class gets half of the one above. */
export function binaryTableHalvesShares(kernel: InspectableKernel, rules: Rules): fc.IProperty<[number[]]> {
  return fc.property(fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 2, maxLength: 6 }), (classSizes) => {
    const classes = classSizes.length;
    const table = Array.from({ length: 2 ** classes - 1 }, (_, row) => trailingZeros(row + 1));
    const priorities = classSizes.flatMap((size, priority) => Array<number>(size).fill(priority));
    const laps = 2;
    const ticksPerClass = classSizes.map(() => 0);
    for (const task of turns(kernel, busySystem(rules, classes, table, priorities), laps * table.length)) {
      ticksPerClass[priorities[task]]++;
    }
    const halving = classSizes.map((_, priority) => laps * 2 ** (classes - 1 - priority));
    assert.deepEqual(ticksPerClass, halving);
  });
}

/** Between two turns of one task, no equal has more than two. */
export function equalsTakeFairTurns(kernel: InspectableKernel, rules: Rules): fc.IProperty<[number]> {
  return fc.property(fc.integer({ min: 2, max: 6 }), (tasks) => {
    const order = turns(kernel, busySystem(rules, 1, [0], Array(tasks).fill(0)), 8 * tasks);
    for (let passed = 0; passed < tasks; passed++) {
      const ahead = Array<number>(tasks).fill(0);
      for (const task of order) {
        if (task === passed) ahead.fill(0);
        else assert.ok(++ahead[task] <= 2, `t${task} had a third turn ahead of t${passed}`);
      }
    }
  });
}

export function ticksAloneMoveNobody(kernel: InspectableKernel, rules: Rules): fc.IProperty<[number[]]> {
  return fc.property(fc.array(fc.nat({ max: 2 }), { minLength: 1, maxLength: 6 }), (priorities) => {
    assert.equal(new Set(turns(kernel, busySystem(rules, 3, [0], priorities), 10)).size, 1);
  });
}

/** Tasks that never wait, so that the table alone decides. */
function busySystem(
  rules: Rules,
  priorities: number,
  table: readonly number[],
  taskPriorities: readonly number[],
): System {
  const tasks = taskPriorities.map((priority, index) => ({ name: `t${index}`, priority, maxPriority: 0 }));
  return withRules({ ...plainSystem(), priorities, table, tasks }, rules);
}

/** The number of the task that runs after each tick. */
function turns(kernel: InspectableKernel, system: System, ticks: number): number[] {
  const instance = kernel.boot(system);
  return Array.from({ length: ticks }, () => {
    const { running } = instance.step({ op: 'tick' });
    return system.tasks.findIndex(({ name }) => name === running);
  });
}

function trailingZeros(value: number): number {
  return Math.log2(value & -value);
}
