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
  tickStep,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { KINDS, namesOf } from '../../../model/vocabulary/names.js';
import { clamp, EDGES, near } from '../generation/edges.js';
import type { Dice, Weighted } from '../generation/random.js';
import { fieldsOf, unusedName } from './edit.js';
import { fold } from './fold-into-boot.js';
import { numbersOf, repaired, type Slot, withSystem } from './number-fields.js';
import { cutTime, shiftClock } from './numbers.js';
import { removeObjects } from './objects.js';
import { inForm, siblingsOf } from './steps.js';

/** Each is given a scenario with at least one step. */
export type Variation = (scenario: Scenario, dice: Dice) => Scenario;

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

const anyPlace = ({ length }: readonly unknown[], dice: Dice): number => dice.between(0, length - 1);

function moved<Item>(items: readonly Item[], dice: Dice): Item[] {
  const from = anyPlace(items, dice);
  return items.toSpliced(from, 1).toSpliced(anyPlace(items, dice), 0, items[from]);
}

function dropStep({ system, steps }: Scenario, dice: Dice): Scenario {
  return { system, steps: steps.toSpliced(anyPlace(steps, dice), dice.pick([1, 1, 1, 2, 2, 3])) };
}

function moveStep({ system, steps }: Scenario, dice: Dice): Scenario {
  return { system, steps: moved(steps, dice) };
}

function copyStep({ system, steps }: Scenario, dice: Dice): Scenario {
  return { system, steps: steps.with(anyPlace(steps, dice), dice.pick(steps)) };
}

function changeForm(scenario: Scenario, dice: Dice): Scenario {
  const { system, steps } = scenario;
  const index = anyPlace(steps, dice);
  const forms = siblingsOf(steps[index]);
  if (forms.length === 0) return scenario;
  const elapsed = steps.slice(0, index).reduce((sum: number, step: Step) => sum + ticksIn(step), 0);
  return { system, steps: steps.with(index, inForm(steps[index], dice.pick(forms), system.clock + elapsed)) };
}

function changeTarget(scenario: Scenario, dice: Dice): Scenario {
  const { system, steps } = scenario;
  const index = anyPlace(steps, dice);
  const kinds = KINDS.filter((kind: ObjectArgument) => kind in fieldsOf(steps[index]));
  if (kinds.length === 0) return scenario;
  const kind = dice.pick(kinds);
  return { system, steps: steps.with(index, { ...steps[index], [kind]: dice.pickEnds(namesOf(system, kind)) }) };
}

function dropTime(scenario: Scenario, dice: Dice): Scenario {
  const index = anyPlace(scenario.steps, dice);
  const ticks = ticksIn(scenario.steps[index]);
  return ticks === 0 ? scenario : cutTime(scenario, index, ticks);
}

/** Enough ticks show the order of every ready chain and time chain at once. */
function endWithTicks({ system, steps }: Scenario, dice: Dice): Scenario {
  const kept = steps.slice(0, -dice.pick([1, 1, 2, 2, 3, 4]));
  return { system, steps: [...kept, tickStep(dice.between(2, dice.pick([4, 12, 40])))] };
}

/** A task whose wait has a limit comes back unaided, and tells how the wait ended. */
function limitWaits({ system, steps }: Scenario, dice: Dice): Scenario {
  const limited = (step: Step): Step => {
    if (step.op === 'tick' || CALLS[step.op].waitForm !== 'indefinite') return step;
    const relative = callInForm(siblingsOf(step), 'relative');
    return relative ? ({ ...step, op: relative, ticks: dice.between(2, 9) } as Step) : step;
  };
  return { system, steps: steps.map(limited) };
}

function changeNumber(scenario: Scenario, dice: Dice): Scenario {
  const slots = numbersOf(scenario);
  // By kind first, or the priorities of many tasks would crowd out the few numbers of the steps.
  const quantity = dice.pick([...new Set(slots.map((slot: Slot) => slot.quantity))]);
  const alike = slots.filter((slot: Slot) => slot.quantity === quantity);
  const { value, min, max, set } = dice.pick(alike);
  const other = dice.pick(alike).value;
  const next = dice.pick([
    value - 1,
    value + 1,
    value + 1,
    near(dice, other),
    value + other,
    2 * value,
    dice.between(0, 4),
    dice.pick(EDGES),
  ]);
  return repaired(set(scenario, clamp(next, min, max)));
}

function changeClock(scenario: Scenario, dice: Dice): Scenario {
  return shiftClock(scenario, dice.between(-3, 3));
}

function foldStep(scenario: Scenario, dice: Dice): Scenario {
  const index = anyPlace(scenario.steps, dice);
  return fold(scenario, [index, index + 1]);
}

/** A spare task can take over when another waits, where otherwise a tick or a wake-up is needed. */
function addTask(scenario: Scenario, dice: Dice): Scenario {
  const { tasks } = scenario.system;
  if (tasks.length === MAX_TASKS) return scenario;
  const task = { ...dice.pick(tasks), name: unusedName(scenario, 't') };
  return withSystem(scenario, { tasks: tasks.toSpliced(dice.between(0, tasks.length), 0, task) });
}

function dropTask(scenario: Scenario, dice: Dice): Scenario {
  const names = namesOf(scenario.system, 'task');
  return names.length === 1 ? scenario : removeObjects(scenario, 'task', [dice.pick(names)]);
}

function moveTask(scenario: Scenario, dice: Dice): Scenario {
  return withSystem(scenario, { tasks: moved(scenario.system.tasks, dice) });
}

function changeTable(scenario: Scenario, dice: Dice): Scenario {
  const { table, priorities } = scenario.system;
  if (table.length === MAX_TABLE_ROWS || dice.chance(0.3)) return withSystem(scenario, { table: moved(table, dice) });
  return withSystem(scenario, {
    table: table.toSpliced(dice.between(0, table.length), 0, dice.between(0, priorities - 1)),
  });
}

function addSegment(scenario: Scenario, dice: Dice): Scenario {
  const { segments, mailboxes } = scenario.system;
  if (mailboxes.length === 0) return scenario;
  const name = unusedName(scenario, 'g');
  const home = dice.chance(0.7) ? dice.pick(mailboxes) : undefined;
  return withSystem(scenario, {
    segments: [...segments, { name }],
    mailboxes: mailboxes.map((mailbox: MailboxDeclaration) =>
      mailbox === home ? { ...mailbox, segments: [...mailbox.segments, name] } : mailbox,
    ),
  });
}
