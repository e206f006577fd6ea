// Passes that lower numbers.

import { type Scenario, type Step, tickStep, ticksIn } from '../../../model/vocabulary/index.js';
import { isRestricted } from '../generation/domain.js';
import { EDGES, wrap } from '../generation/edges.js';
import { spans } from '../generation/spans.js';
import { cuts, type Edit, historyOf, shiftLimit } from './edit.js';
import { type NumberField, numbersOf, repaired, withSystem } from './number-fields.js';
import { withTicksJoined } from './steps.js';

/** Beyond this many numbers of one kind, trying them in pairs costs more than it gives. */
const MOST_TO_PAIR: number = 14;

/** Setting a number copies its list, which for every row of a long table takes too long. */
const MOST_AT_ONCE: number = 256;

function lowered(scenario: Scenario, fields: readonly NumberField[], cut: number): Scenario {
  return repaired(
    fields.reduce((result: Scenario, field: NumberField) => field.set(result, field.value - cut), scenario),
  );
}

const raised = (scenario: Scenario): NumberField[] =>
  numbersOf(scenario).filter(({ value, min }: NumberField) => value > min);

export function* zeroNumbers(scenario: Scenario): Generator<Edit> {
  const fields = raised(scenario);
  for (const span of spans(fields.length)) {
    if (span[1] - span[0] > MOST_AT_ONCE) continue;
    yield (): Scenario =>
      repaired(
        fields.slice(...span).reduce((result: Scenario, field: NumberField) => field.set(result, field.min), scenario),
      );
  }
}

export function* lowerNumbers(scenario: Scenario): Generator<Edit> {
  for (const field of raised(scenario)) {
    const { value, min } = field;
    const targets = [1, 2, 3, ...EDGES.slice(2)].filter((target: number) => target > min && target < value);
    for (const target of targets) yield (): Scenario => lowered(scenario, [field], value - target);
    for (const cut of cuts((value - min) >> 1)) yield (): Scenario => lowered(scenario, [field], cut);
  }
}

/** A count and a request, or a size and its margins, may matter only in how they compare. */
export function* lowerTogether(scenario: Scenario): Generator<Edit> {
  const fields = raised(scenario);
  for (const quantity of ['units', 'positions', 'time', 'class']) {
    const alike = fields.filter((field: NumberField) => field.quantity === quantity);
    const floors = new Set(alike.map(({ value }: NumberField) => value));
    const groups = [...floors].map((floor: number) => alike.filter(({ value }: NumberField) => value >= floor));
    if (alike.length <= MOST_TO_PAIR) {
      for (const [index, one] of alike.entries())
        groups.push(...alike.slice(0, index).map((other: NumberField) => [one, other]));
    }
    for (const group of groups.filter(({ length }: NumberField[]) => length > 1)) {
      const room = group.reduce((least: number, { value, min }: NumberField) => Math.min(least, value - min), Infinity);
      for (const cut of new Set([room, room - 1, ...cuts(room >> 1)]))
        if (cut > 0) yield (): Scenario => lowered(scenario, group, cut);
    }
  }
}

/** The clock and every absolute limit move together, so only a kernel that is wrong about time can tell. */
export function shiftClock(scenario: Scenario, ticks: number): Scenario {
  const steps = scenario.steps.map((step: Step) => shiftLimit(step, ticks));
  return withSystem({ ...scenario, steps }, { clock: wrap(scenario.system.clock + ticks) });
}

export function* lowerClock(scenario: Scenario): Generator<Edit> {
  const { clock } = scenario.system;
  for (const cut of [clock & ~0xff, ...cuts(clock)]) yield (): Scenario => shiftClock(scenario, -cut);
}

/** Takes ticks out of one step, and out of every time limit that was counting them. */
export function cutTime(scenario: Scenario, at: number, cut: number): Scenario {
  const states = historyOf(scenario);
  const cutEnds = states[at].clock + cut;
  const steps = scenario.steps.flatMap((step: Step, index: number): Step | Step[] => {
    if (index === at) return cut === ticksIn(step) ? [] : tickStep(ticksIn(step) - cut);
    if (index > at) return shiftLimit(step, -cut);
    const needed = wrap(cutEnds - states[index].clock);
    if ('ticks' in step && step.ticks > needed) return { ...step, ticks: step.ticks - cut };
    return 'until' in step && wrap(step.until - states[index].clock) > needed ? shiftLimit(step, -cut) : step;
  });
  return { system: scenario.system, steps };
}

export function* compressTime(given: Scenario): Generator<Edit> {
  const scenario = isRestricted(given.system.rules) ? withTicksJoined(given) : given;
  for (const [at, step] of scenario.steps.entries()) {
    const ticks = ticksIn(step);
    for (const cut of new Set([ticks, ticks - 1, ticks - 2, ...cuts(ticks >> 1)])) {
      if (cut <= 0) continue;
      yield (): Scenario => cutTime(scenario, at, cut);
      // The later steps keep their clock values, and the earlier ones move up to meet them.
      yield (): Scenario => shiftClock(cutTime(scenario, at, cut), cut);
    }
  }
}
