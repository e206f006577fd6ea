// Every number in a scenario, as something that can be read and replaced.

import {
  BYTE_MAX,
  type ExchangeDeclaration,
  MAX_EXCHANGE_SIZE,
  MAX_PRIORITIES,
  type Scenario,
  type System,
  type TaskDeclaration,
  TIME_CHAIN_COUNTS,
  tickStep,
  ticksIn,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { isRestricted } from '../generation/domain.js';

/** Numbers of one kind depend on each other, and may have to change together. */
type Quantity = 'class' | 'units' | 'time' | 'positions' | 'chains';

export interface NumberField {
  readonly quantity: Quantity;
  readonly value: number;
  readonly min: number;
  readonly max: number;
  readonly set: (scenario: Scenario, value: number) => Scenario;
}

type Range = Pick<NumberField, 'quantity' | 'min' | 'max'>;

const CLASS: Range = { quantity: 'class', min: 0, max: BYTE_MAX };
const UNITS: Range = { quantity: 'units', min: 0, max: WORD_MAX };
const TIME: Range = { quantity: 'time', min: 0, max: WORD_MAX };
const MARGIN: Range = { quantity: 'positions', min: 1, max: MAX_EXCHANGE_SIZE };

const RANGES: Readonly<Record<string, Range>> = {
  priorities: { ...CLASS, min: 1, max: MAX_PRIORITIES },
  timeChains: { quantity: 'chains', min: 1, max: Math.max(...TIME_CHAIN_COUNTS) },
  clock: TIME,
  priority: CLASS,
  maxPriority: CLASS,
  count: UNITS,
  units: UNITS,
  until: TIME,
  ticks: TIME,
  size: MARGIN,
  low: MARGIN,
  high: MARGIN,
  filled: { ...MARGIN, min: 0 },
};

/** In a restricted scenario these have one value only. */
const FIXED: readonly string[] = ['timeChains', 'maxPriority', 'units'];

function numberFieldsIn(
  owner: object,
  restricted: boolean,
  replace: (scenario: Scenario, change: object) => Scenario,
): NumberField[] {
  return Object.entries(owner).flatMap(([key, value]: [string, unknown]) =>
    typeof value === 'number' && key in RANGES && !(restricted && FIXED.includes(key))
      ? {
          ...RANGES[key],
          value,
          set: (scenario: Scenario, next: number): Scenario => replace(scenario, { [key]: next }),
        }
      : [],
  );
}

export function withSystem(scenario: Scenario, change: Partial<System>): Scenario {
  return { system: { ...scenario.system, ...change }, steps: scenario.steps };
}

export function numbersOf({ system, steps }: Scenario): NumberField[] {
  const restricted = isRestricted(system.rules);
  const fields = numberFieldsIn(system, restricted, withSystem);
  for (const list of ['tasks', 'semaphores', 'exchanges'] as const) {
    for (const [index, item] of system[list].entries()) {
      const replace = (scenario: Scenario, change: object): Scenario => {
        const items: readonly object[] = scenario.system[list];
        return withSystem(scenario, { [list]: items.with(index, { ...items[index], ...change }) });
      };
      fields.push(...numberFieldsIn(item, restricted, replace));
    }
  }
  for (const [row, value] of system.table.entries()) {
    const set: NumberField['set'] = (scenario, next) =>
      withSystem(scenario, { table: scenario.system.table.with(row, next) });
    fields.push({ ...CLASS, value, set });
  }
  for (const [index, step] of steps.entries()) {
    const replace = (scenario: Scenario, change: object): Scenario => ({
      system: scenario.system,
      steps: scenario.steps.with(index, { ...scenario.steps[index], ...change }),
    });
    const setTimes: NumberField['set'] = (scenario, next) => ({
      ...scenario,
      steps: scenario.steps.with(index, tickStep(next)),
    });
    fields.push(
      ...(step.op === 'tick'
        ? [{ ...TIME, min: 1, value: ticksIn(step), set: setTimes }]
        : numberFieldsIn(step, restricted, replace)),
    );
  }
  return fields;
}

/** Moves the other numbers of a system as little as it takes to make it valid again after one has changed. */
export function repaired(scenario: Scenario): Scenario {
  const { priorities, table, timeChains, tasks, exchanges } = scenario.system;
  const asClass = (value: number): number => Math.min(value, priorities - 1);
  return withSystem(scenario, {
    table: table.map(asClass),
    timeChains: TIME_CHAIN_COUNTS.findLast((count: number) => count <= timeChains),
    tasks: tasks.map(({ name, priority, maxPriority }: TaskDeclaration) => ({
      name,
      priority: asClass(priority),
      maxPriority: Math.min(maxPriority, asClass(priority)),
    })),
    exchanges: exchanges.map(({ name, size, low, high, filled }: ExchangeDeclaration) => ({
      name,
      size,
      low: Math.min(low, high, size),
      high: Math.min(high, size),
      filled: Math.min(filled, size),
    })),
  });
}
