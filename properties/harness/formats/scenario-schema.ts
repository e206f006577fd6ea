// The shape of a scenario. Its names are looked up in scenario.ts.

import { z } from 'zod';
import {
  BYTE_MAX,
  type Claim,
  LINE_LEVELS,
  type Observation,
  type Scenario,
  STATUSES,
} from '../../../model/vocabulary/index.js';
import { claimSchema } from './design-schema.js';
import { environmentSchema } from './environment.js';
import { defaulted, exactly, heading, list, name, optional, word } from './fields.js';
import { MAX_STEPS } from './limits.js';
import { raceSchema } from './race.js';
import { stepSchema } from './step-schema.js';
import { type SystemFields, systemSchema } from './system-schema.js';

export interface ScenarioFields extends Omit<Scenario, 'finding'> {
  readonly finding?: Claim;
  readonly system: SystemFields;
}

const value = z.union([name, z.int().min(0).max(BYTE_MAX)], { error: 'Give a name or a priority.' });

const callReturn = exactly({
  task: name.describe('The task that made the call.'),
  status: word(STATUSES).describe('How the call ended.'),
  value: optional(value, 'For TS$TOKEN a task, for TS$GPRI a priority, for a receive the segment.'),
});

const observation: z.ZodType<Observation> = exactly({
  running: name.nullable().describe('The task that has the CPU after the step, or null.'),
  returns: defaulted(
    list(callReturn, 0, MAX_STEPS),
    [],
    'Each call that returned to its task during the step, in order.',
  ),
  sign: optional(word(STATUSES), 'Only on IT$SIGN or a send from an interrupt: its status.'),
  line: optional(word(LINE_LEVELS), "Only where the step changed its exchange's line: the new level."),
});

export const scenarioSchema: z.ZodType<ScenarioFields> = exactly({
  system: systemSchema,
  environment: optional(environmentSchema, "For the nucleus: where things lie in memory, and what users' routines do."),
  steps: list(stepSchema, 0, MAX_STEPS).describe('What happens, in order.'),
  trace: optional(list(observation, 0, MAX_STEPS), 'What the rules give: one observation per step.'),
  race: optional(raceSchema, 'Interrupts that arrive while the nucleus is at work on one of the steps.'),
  finding: optional(claimSchema, 'The fault that explore found along these steps, in the programs of the system.'),
  ...heading,
}).describe('A TERMES scenario: a system, the steps to run on it, and what they should give.');
