// The shape of a design, and of what `explore` says that it found in one. Names are looked up in design.ts.

import { z } from 'zod';
import {
  BYTE_MAX,
  CALL_NAMES,
  type CallName,
  type Claim,
  type Ending,
  FINDING_KINDS,
  type ProgramCall,
  STATUSES,
  type Variable,
} from '../../../model/vocabulary/index.js';
import { address, defaulted, exactly, integer, list, name, optional, word } from './fields.js';
import { MAX_OBJECTS, MAX_STEPS } from './limits.js';
import { argumentsOf, byOperation, STATEMENT_OPS } from './step-schema.js';

export type StatementFields =
  | { readonly op: 'set'; readonly variable: string; readonly to: string }
  | { readonly op: 'test' | 'assert'; readonly that: string };

export type InstructionFields = (ProgramCall | StatementFields) & {
  readonly label?: string;
  readonly on?: Partial<Record<Ending, string>>;
  readonly goto?: string;
  readonly inside?: string | readonly string[];
  readonly reading?: string | readonly string[];
  readonly progress?: 'true' | 'false';
};

const MAX_FORMULA_LENGTH: number = 500;

/** JSON and YAML spell a number or a truth value differently, and both are read as the text. */
function asText(value: unknown): unknown {
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : value;
}

export const formula: z.ZodType<string> = z.preprocess(
  asText,
  z
    .string({ error: `Give a formula of at most ${MAX_FORMULA_LENGTH} characters, such as: readers == 0.` })
    .max(MAX_FORMULA_LENGTH)
    .regex(/^\P{Cc}*$/u),
);

const sections = z.union([name, list(name, 0, MAX_OBJECTS)], { error: 'Give a name, or a list of names.' });

function branches(endings: readonly Ending[]): z.ZodRawShape {
  const labels = Object.fromEntries(endings.map((ending: Ending): [Ending, z.ZodType] => [ending, name.optional()]));
  return { on: optional(exactly(labels), 'For each result that branches, the label to go to.') };
}

const CONTROL: z.ZodRawShape = {
  label: optional(name, 'A name for this place in the program.'),
  goto: optional(name, 'The label to go to on every other result; the next instruction if absent.'),
  inside: optional(sections, 'Sections that the task must have to itself while this is its next instruction.'),
  reading: optional(sections, 'Sections that the task is in meanwhile, and may share with other readers.'),
  progress: optional(
    z.preprocess(asText, word(['true', 'false'])),
    'True if the task must get this done again and again; false if it may be held up here for ever.',
  ),
};
const ON_STATUS: z.ZodRawShape = branches(STATUSES);
const LAST_RECEIVED: z.ZodRawShape = { segment: optional(name, 'The segment that the task received last, if absent.') };
const STATEMENTS: Readonly<Record<string, z.ZodRawShape>> = {
  set: { variable: name.describe('The variable to change.'), to: formula.describe('Its new value.') },
  test: { that: formula.describe('The condition to branch on.'), ...branches(['true', 'false']) },
  assert: { that: formula.describe('What must be true when the task gets here.') },
};

function shapeOfCall(op: CallName): z.ZodRawShape {
  return { ...argumentsOf(op), ...(op === 'MB$SEND' && LAST_RECEIVED), ...ON_STATUS };
}

export const instructionSchema: z.ZodType<InstructionFields> = byOperation(
  [...CALL_NAMES.filter((op: CallName): boolean => op !== 'IT$SIGN'), ...STATEMENT_OPS],
  (op: string): z.ZodRawShape => ({ ...(STATEMENTS[op] ?? shapeOfCall(op as CallName)), ...CONTROL }),
  'A program holds only the calls that a task makes, and set, test and assert.',
).describe("One call or statement of a task's program.") as z.ZodType<InstructionFields>;

export const variableSchema: z.ZodType<Variable> = exactly({
  name: name.describe('A letter, and then letters, digits or underscores.'),
  value: defaulted(address, 0, 'Its value at boot.'),
  max: defaulted(address, BYTE_MAX, 'Its largest value; the smallest is 0.'),
});

const stepCount = integer(0, MAX_STEPS);
const line = z.string({ error: 'Give some text.' });
const statementRun = exactly({
  after: stepCount.describe('How many steps come before it.'),
  task: name.describe('The task that runs it.'),
  text: line.describe('The statement and its result.'),
});

export const claimSchema: z.ZodType<Claim> = exactly({
  kind: word(FINDING_KINDS).describe('The kind of fault.'),
  message: line.describe('The fault in words.'),
  loopFrom: optional(stepCount, 'For a lasso: how many steps come before those that repeat.'),
  task: optional(name, 'For a lasso: the task that is held up.'),
  instruction: optional(integer(0, MAX_OBJECTS), 'For a livelock: the index of the call that keeps failing.'),
  statements: optional(list(statementRun, 0, MAX_STEPS), 'The statements that run between the steps.'),
});
