// Passes that lower numbers.

import { type Scenario, type Step, tickStep, ticksIn } from '../../../model/vocabulary/index.js';
import { EDGES, wrap } from '../generation/edges.js';
import { spans } from '../generation/spans.js';
import { cuts, type Edit, historyOf, shiftLimit } from './edit.js';
import { numbersOf, repaired, type Slot, withSystem } from './number-fields.js';

/** Beyond so many numbers of one kind, trying them in pairs costs more than it gives. */
const MOST_TO_PAIR: number = 14;

/** Setting a number copies its list, which for every row of a long table takes too long. */
const MOST_AT_ONCE: number = 256;

function lowered(scenario: Scenario, slots: readonly Slot[], cut: number): Scenario {
  return repaired(slots.reduce((result: Scenario, slot: Slot) => slot.set(result, slot.value - cut), scenario));
}

const raised = (scenario: Scenario): Slot[] => numbersOf(scenario).filter(({ value, min }: Slot) => value > min);

export function* zeroNumbers(scenario: Scenario): Generator<Edit> {
  const slots = raised(scenario);
  for (const span of spans(slots.length)) {
    if (span[1] - span[0] > MOST_AT_ONCE) continue;
    yield (): Scenario =>
      repaired(slots.slice(...span).reduce((result: Scenario, slot: Slot) => slot.set(result, slot.min), scenario));
  }
}

export function* lowerNumbers(scenario: Scenario): Generator<Edit> {
  for (const slot of raised(scenario)) {
    const { value, min } = slot;
    const landmarks = [1, 2, 3, ...EDGES.slice(2)].filter((landmark: number) => landmark > min && landmark < value);
    for (const landmark of landmarks) yield (): Scenario => lowered(scenario, [slot], value - landmark);
    for (const cut of cuts((value - min) >> 1)) yield (): Scenario => lowered(scenario, [slot], cut);
  }
}

/** A count and a request, or a size and its margins, may matter only in how they compare. */
export function* lowerTogether(scenario: Scenario): Generator<Edit> {
  const slots = raised(scenario);
  for (const quantity of ['units', 'positions', 'time', 'class']) {
    const alike = slots.filter((slot: Slot) => slot.quantity === quantity);
    const floors = new Set(alike.map(({ value }: Slot) => value));
    const groups = [...floors].map((floor: number) => alike.filter(({ value }: Slot) => value >= floor));
    if (alike.length <= MOST_TO_PAIR) {
      for (const [index, one] of alike.entries())
        groups.push(...alike.slice(0, index).map((other: Slot) => [one, other]));
    }
    for (const group of groups.filter(({ length }: Slot[]) => length > 1)) {
      const room = group.reduce((least: number, { value, min }: Slot) => Math.min(least, value - min), Infinity);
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

export function* compressTime(scenario: Scenario): Generator<Edit> {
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
