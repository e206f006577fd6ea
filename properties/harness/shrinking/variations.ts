// Random changes to a scenario. They need not simplify it: they look for another way to the same fault.

import {
  CALLS,
  callInForm,
  MAX_TABLE_ROWS,
  MAX_TASKS,
  type MailboxDeclaration,
  type ObjectArgument,
  type Scenario,
  type Step,
  type TaskDeclaration,
  tickStep,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { KINDS, namesOf } from '../../../model/vocabulary/names.js';
import { clamp, EDGES, near } from '../generation/edges.js';
import type { Random, Weighted } from '../generation/random.js';
import { fieldsOf, unusedName } from './edit.js';
import { fold } from './fold-into-boot.js';
import { type NumberField, numbersOf, repaired, withSystem } from './number-fields.js';
import { cutTime, shiftClock } from './numbers.js';
import { removeObjects } from './objects.js';
import { inForm, siblingsOf } from './steps.js';

/** Each is given a scenario with at least one step. */
export type Variation = (scenario: Scenario, random: Random) => Scenario;

export const STEP_VARIATIONS: Weighted<Variation> = [
  [8, dropStep],
  [4, moveStep],
  [1, copyStep],
  [3, changeForm],
  [2, changeTarget],
  [1, dropTime],
  [3, endWithTicks],
  [2, limitWaits],
];

export const VARIATIONS: Weighted<Variation> = [
  ...STEP_VARIATIONS,
  [8, changeNumber],
  [1, changeClock],
  [2, foldStep],
  [3, addTask],
  [1, dropTask],
  [2, moveTask],
  [1, changeTable],
  [1, addSegment],
];

/** Here the priorities alone decide who makes which call. */
export const RESTRICTED_VARIATIONS: Weighted<Variation> = [
  ...STEP_VARIATIONS,
  [5, changeNumber],
  [5, changeClass],
  [1, changeClock],
  [2, foldStep],
  [2, addTask],
  [1, dropTask],
  [2, moveTask],
];

const anyPlace = ({ length }: readonly unknown[], random: Random): number => random.between(0, length - 1);

function moved<Item>(items: readonly Item[], random: Random): Item[] {
  const from = anyPlace(items, random);
  return items.toSpliced(from, 1).toSpliced(anyPlace(items, random), 0, items[from]);
}

function dropStep({ system, steps }: Scenario, random: Random): Scenario {
  return { system, steps: steps.toSpliced(anyPlace(steps, random), random.pick([1, 1, 1, 2, 2, 3])) };
}

function moveStep({ system, steps }: Scenario, random: Random): Scenario {
  return { system, steps: moved(steps, random) };
}

function copyStep({ system, steps }: Scenario, random: Random): Scenario {
  return { system, steps: steps.with(anyPlace(steps, random), random.pick(steps)) };
}

function changeForm(scenario: Scenario, random: Random): Scenario {
  const { system, steps } = scenario;
  const index = anyPlace(steps, random);
  const forms = siblingsOf(steps[index]);
  if (forms.length === 0) return scenario;
  const elapsed = steps.slice(0, index).reduce((sum: number, step: Step) => sum + ticksIn(step), 0);
  return { system, steps: steps.with(index, inForm(steps[index], random.pick(forms), system.clock + elapsed)) };
}

function changeTarget(scenario: Scenario, random: Random): Scenario {
  const { system, steps } = scenario;
  const index = anyPlace(steps, random);
  const kinds = KINDS.filter((kind: ObjectArgument) => kind in fieldsOf(steps[index]));
  if (kinds.length === 0) return scenario;
  const kind = random.pick(kinds);
  return { system, steps: steps.with(index, { ...steps[index], [kind]: random.pickEnds(namesOf(system, kind)) }) };
}

function dropTime(scenario: Scenario, random: Random): Scenario {
  const index = anyPlace(scenario.steps, random);
  const ticks = ticksIn(scenario.steps[index]);
  return ticks === 0 ? scenario : cutTime(scenario, index, ticks);
}

/** Enough ticks show the order of every ready chain and time chain at once. */
function endWithTicks({ system, steps }: Scenario, random: Random): Scenario {
  const kept = steps.slice(0, -random.pick([1, 1, 2, 2, 3, 4]));
  return { system, steps: [...kept, tickStep(random.between(2, random.pick([4, 12, 40])))] };
}

/** A task whose wait has a limit comes back unaided, and tells how the wait ended. */
function limitWaits({ system, steps }: Scenario, random: Random): Scenario {
  const limited = (step: Step): Step => {
    if (step.op === 'tick' || CALLS[step.op].waitForm !== 'indefinite') return step;
    const relative = callInForm(siblingsOf(step), 'relative');
    return relative ? ({ ...step, op: relative, ticks: random.between(2, 9) } as Step) : step;
  };
  return { system, steps: steps.map(limited) };
}

function changeNumber(scenario: Scenario, random: Random): Scenario {
  const fields = numbersOf(scenario);
  // By kind first, or the priorities of many tasks would crowd out the few numbers of the steps.
  const quantity = random.pick([...new Set(fields.map((field: NumberField) => field.quantity))]);
  const alike = fields.filter((field: NumberField) => field.quantity === quantity);
  const { value, min, max, set } = random.pick(alike);
  const other = random.pick(alike).value;
  const next = random.pick([
    value - 1,
    value + 1,
    value + 1,
    near(random, other),
    value + other,
    2 * value,
    random.between(0, 4),
    random.pick(EDGES),
  ]);
  return repaired(set(scenario, clamp(next, min, max)));
}

function changeClock(scenario: Scenario, random: Random): Scenario {
  return shiftClock(scenario, random.between(-3, 3));
}

function foldStep(scenario: Scenario, random: Random): Scenario {
  const index = anyPlace(scenario.steps, random);
  return fold(scenario, [index, index + 1]);
}

/** A spare task can take over when another waits, where otherwise a tick or a wake-up is needed. */
function addTask(scenario: Scenario, random: Random): Scenario {
  const { tasks } = scenario.system;
  if (tasks.length === MAX_TASKS) return scenario;
  const task = { ...random.pick(tasks), name: unusedName(scenario, 't') };
  return withSystem(scenario, { tasks: tasks.toSpliced(random.between(0, tasks.length), 0, task) });
}

function dropTask(scenario: Scenario, random: Random): Scenario {
  const names = namesOf(scenario.system, 'task');
  return names.length === 1 ? scenario : removeObjects(scenario, 'task', [random.pick(names)]);
}

function moveTask(scenario: Scenario, random: Random): Scenario {
  return withSystem(scenario, { tasks: moved(scenario.system.tasks, random) });
}

/** A task joins another class, which may be a new highest or lowest one. */
function changeClass({ system, steps }: Scenario, random: Random): Scenario {
  const chosen = random.pick(system.tasks);
  const wanted = random.between(-1, system.priorities);
  const shift = Number(wanted < 0);
  const tasks = system.tasks.map((task: TaskDeclaration) => ({
    ...task,
    priority: (task === chosen ? wanted : task.priority) + shift,
  }));
  return {
    system: { ...system, tasks, priorities: Math.max(system.priorities, wanted + 1) + shift },
    steps: steps.map((step: Step) => ('priority' in step ? { ...step, priority: step.priority + shift } : step)),
  };
}

function changeTable(scenario: Scenario, random: Random): Scenario {
  const { table, priorities } = scenario.system;
  if (table.length === MAX_TABLE_ROWS || random.chance(0.3))
    return withSystem(scenario, { table: moved(table, random) });
  return withSystem(scenario, {
    table: table.toSpliced(random.between(0, table.length), 0, random.between(0, priorities - 1)),
  });
}

function addSegment(scenario: Scenario, random: Random): Scenario {
  const { segments, mailboxes } = scenario.system;
  if (mailboxes.length === 0) return scenario;
  const name = unusedName(scenario, 'g');
  const home = random.chance(0.7) ? random.pick(mailboxes) : undefined;
  return withSystem(scenario, {
    segments: [...segments, { name }],
    mailboxes: mailboxes.map((mailbox: MailboxDeclaration) =>
      mailbox === home ? { ...mailbox, segments: [...mailbox.segments, name] } : mailbox,
    ),
  });
}
