// The `race` of a scenario: its shape, and its fit with the steps.

import { z } from 'zod';
import {
  type Injection,
  MAX_BURST,
  MAX_EVENTS,
  MAX_INJECTIONS,
  type Race,
  type Scenario,
  signalsOf,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { FieldError } from './field-error.js';
import { exactly, integer, list, optional } from './fields.js';
import { MAX_STEPS } from './limits.js';
import type { Names } from './names.js';
import { interruptSchema } from './step-schema.js';

const MAX_COUNT: number = 1_000_000;

const boundary = exactly({
  file: z.string({ error: 'Give a file name, such as lock.asm.' }).describe('A source of the nucleus.'),
  line: integer(1, MAX_COUNT).describe('A line of that source.'),
  pass: optional(integer(1, MAX_COUNT), 'Which arrival at the line, since the step or the last interrupt began.'),
  text: optional(z.string({ error: 'Give the instruction.' }), 'What the line says.'),
});

const injection = exactly({
  interrupt: interruptSchema,
  before: optional(boundary, 'The instruction that it comes before; each in turn if absent.'),
});

export const raceSchema: z.ZodType<Race> = exactly({
  step: integer(1, MAX_STEPS).describe('The step that is interrupted, from 1.'),
  injections: list(injection, 1, MAX_INJECTIONS).describe('The interrupts, in the order in which they are raised.'),
});

export function resolveRace(race: Race, { steps, trace }: Pick<Scenario, 'steps' | 'trace'>, names: Names): Race {
  const raced = steps[race.step - 1];
  if (trace) throw new FieldError(['trace'], 'a race has more than one right outcome', 'Leave the trace out.');
  if (raced === undefined) {
    throw new FieldError(['race', 'step'], `there is no step ${race.step}`, `Name one of the ${steps.length} steps.`);
  }
  if (ticksIn(raced) > 1) {
    throw new FieldError(
      ['race', 'step'],
      `step ${race.step} is more than one tick`,
      'Give the raced tick a step of its own.',
    );
  }
  const resolve = ({ interrupt, before }: Injection, index: number): Injection => {
    const path = ['race', 'injections', index, 'interrupt'];
    const isAlone = race.injections.every(
      ({ interrupt: other }: Injection, at: number) => at === index || ticksIn(other) === 1,
    );
    if (ticksIn(interrupt) > (isAlone ? MAX_BURST : 1)) {
      const remedy = `Give at most ${MAX_BURST} ticks, and beside more than one, only single ticks.`;
      throw new FieldError([...path, 'times'], 'the race has too many serial orders to try', remedy);
    }
    const [, ...also] = signalsOf(interrupt).map((exchange: string, at: number): string =>
      at === 0 ? exchange : names.resolve(exchange, [...path, 'also', at - 1], 'exchange'),
    );
    const resolved = { ...names.resolveArguments(interrupt, path), ...(also.length > 0 && { also }) };
    return { interrupt: resolved, ...(before && { before }) };
  };
  const events = race.injections.flatMap(({ interrupt }: Injection) => signalsOf(interrupt).slice(1));
  if (race.injections.length > 1 && race.injections.length + events.length > MAX_EVENTS) {
    const remedy = `Give at most ${MAX_EVENTS} ticks and signals in all, or only one injection.`;
    throw new FieldError(['race', 'injections'], 'the race has too many serial orders to try', remedy);
  }
  return { step: race.step, injections: race.injections.map(resolve) };
}
