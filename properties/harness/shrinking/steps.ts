// Passes over the steps.

import {
  CALL_NAMES,
  CALLS,
  type CallName,
  isInterruptSend,
  type Scenario,
  type Step,
  type StepFields,
  tickStep,
  ticksIn,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { namesOf } from '../../../model/vocabulary/names.js';
import { wrap } from '../generation/edges.js';
import { spans, without } from '../generation/spans.js';
import { addTicks, type Edit, fieldsOf, historyOf, renameIn } from './edit.js';

/** Up to this many steps, passes that try every pair are affordable. */
const SHORT: number = 24;

export function* dropSteps({ system, steps }: Scenario): Generator<Edit> {
  for (const span of spans(steps.length)) yield (): Scenario => ({ system, steps: without(steps, span) });
}

export function* dropOperations({ system, steps }: Scenario): Generator<Edit> {
  for (const op of new Set(steps.map((step: Step) => step.op))) {
    yield (): Scenario => ({ system, steps: steps.filter((step: Step) => step.op !== op) });
  }
}

/** A step and a later one that undoes it, such as a suspension and the resumption. */
export function* dropPairs({ system, steps }: Scenario): Generator<Edit> {
  const reach = steps.length <= SHORT ? steps.length : 4;
  for (let first = 0; first < steps.length; first++) {
    for (let second = first + 2; second < Math.min(steps.length, first + reach); second++) {
      yield (): Scenario => ({ system, steps: steps.toSpliced(second, 1).toSpliced(first, 1) });
    }
  }
}

/** Without the step, two tasks may change places; the steps after it then name the one for the other. */
export function* dropSwappingTasks({ system, steps }: Scenario): Generator<Edit> {
  if (steps.length > SHORT || system.tasks.length > 8) return;
  for (const index of steps.keys()) {
    const rest = steps.slice(index + 1);
    for (const one of new Set(rest.flatMap((step: Step) => fieldsOf(step).task ?? []))) {
      for (const other of namesOf(system, 'task').filter((name: string) => name !== one)) {
        const swap = new Map([
          [one, other],
          [other, one],
        ]);
        yield (): Scenario => ({
          system,
          steps: [...steps.slice(0, index), ...rest.map((step: Step) => renameIn(step, 'task', swap))],
        });
      }
    }
  }
}

/** Every run of tick steps becomes one. */
export function withTicksJoined({ system, steps }: Scenario): Scenario {
  const joined: Step[] = [];
  for (const step of steps) {
    if (step.op === 'tick') addTicks(joined, ticksIn(step));
    else joined.push(step);
  }
  return { system, steps: joined };
}

export function* joinTicks(scenario: Scenario): Generator<Edit> {
  yield (): Scenario => withTicksJoined(scenario);
}

/** A span of steps becomes one tick step: as many ticks as it had, or as many as it had task switches. */
export function* mergeIntoTicks(scenario: Scenario): Generator<Edit> {
  const { system, steps } = scenario;
  for (const [start, end] of spans(steps.length)) {
    if (end - start < 2) continue;
    const ticks = steps.slice(start, end).reduce((sum: number, step: Step) => sum + ticksIn(step), 0);
    for (const times of new Set([ticks, Math.max(ticks, end - start)])) {
      if (times < 1 || times > WORD_MAX) continue;
      yield (): Scenario => ({ system, steps: steps.toSpliced(start, end - start, tickStep(times)) });
    }
  }
}

/** Two sends, two receives or two tick steps become one for the sum, at either place. */
export function* mergeAlike({ system, steps }: Scenario): Generator<Edit> {
  for (const [second, step] of steps.entries()) {
    const { op, semaphore, units } = fieldsOf(step);
    if (op !== 'tick' && units === undefined) continue;
    const first = steps
      .slice(0, second)
      .findLastIndex((other: StepFields) => other.op === op && other.semaphore === semaphore);
    if (first < 0) continue;
    const sum = (units ?? ticksIn(step)) + (fieldsOf(steps[first]).units ?? ticksIn(steps[first]));
    if (sum > WORD_MAX) continue;
    const merged = op === 'tick' ? tickStep(sum) : ({ ...step, units: sum } as Step);
    yield (): Scenario => ({ system, steps: steps.with(second, merged).toSpliced(first, 1) });
    yield (): Scenario => ({ system, steps: steps.with(first, merged).toSpliced(second, 1) });
  }
}

/** The calls that differ from the step's only in how long they wait, itself included. */
export function siblingsOf({ op }: Step): readonly CallName[] {
  const kind = op === 'tick' ? undefined : CALLS[op].waitKind;
  return kind === undefined ? [] : CALL_NAMES.filter((name: CallName) => CALLS[name].waitKind === kind);
}

/** The same request in another form, with the same deadline if both have one. */
export function inForm(step: Step, op: CallName, clock: number): Step {
  const { ticks, until, ...rest } = fieldsOf(step);
  const distance = ticks ?? wrap((until ?? clock + 1) - clock);
  const values: Record<string, unknown> = { ...rest, ticks: distance, until: wrap(clock + distance) };
  return Object.fromEntries([['op', op], ...CALLS[op].args.map((name: string) => [name, values[name]])]) as Step;
}

export function* plainerForms(scenario: Scenario): Generator<Edit> {
  const { system, steps } = scenario;
  for (const [index, step] of steps.entries()) {
    if (isInterruptSend(step)) {
      const { by: _, ...byTask } = step;
      yield (): Scenario => ({ system, steps: steps.with(index, byTask) });
    }
    for (const op of siblingsOf(step)) {
      yield (): Scenario => ({ system, steps: steps.with(index, inForm(step, op, historyOf(scenario)[index].clock)) });
    }
  }
}
