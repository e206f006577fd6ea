// The shape of a system. What depends on more than one value is checked in system.ts.

import { z } from 'zod';
import {
  BYTE_MAX,
  type Deployment,
  type ExchangeDeclaration,
  type ExchangeDeployment,
  MAX_EXCHANGE_SIZE,
  MAX_PRIORITIES,
  MAX_TABLE_ROWS,
  MAX_TASKS,
  type SegmentDeployment,
  type System,
  type TaskDeclaration,
  type TaskDeployment,
  TIME_CHAIN_COUNTS,
  type Variable,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { formula, type InstructionFields, instructionSchema, variableSchema } from './design-schema.js';
import { address, defaulted, exactly, heading, integer, list, name, optional, toNumber } from './fields.js';
import { MAX_OBJECTS } from './limits.js';
import { rulesSchema } from './rules.js';

export type TaskFields = TaskDeclaration & TaskDeployment & { readonly program?: readonly InstructionFields[] };
export type ExchangeFields = ExchangeDeclaration & ExchangeDeployment & { readonly signalsAfterBrake: number };

export interface SystemFields extends System, Deployment {
  readonly tasks: readonly TaskFields[];
  readonly segments: readonly SegmentDeployment[];
  readonly exchanges: readonly ExchangeFields[];
  readonly variables: readonly Variable[];
  readonly invariants: readonly string[];
}

const declared = name.describe('Unique among all objects, whatever its case.');
const priorityClass = integer(0, MAX_PRIORITIES - 1);
const positions = integer(1, MAX_EXCHANGE_SIZE);

const parameterRemedy = `Give a symbol, or a whole number from 0 to ${WORD_MAX}.`;
const parameter = z.preprocess(
  toNumber,
  z.union([z.int({ error: parameterRemedy }).min(0).max(WORD_MAX), name], { error: parameterRemedy }),
);

const task = exactly({
  name: declared,
  priority: defaulted(priorityClass, 0, 'Its class at boot; 0 is the highest.'),
  maxPriority: defaulted(priorityClass, 0, 'The highest class that it may have.'),
  entry: optional(name, 'For build: the symbol at which it starts.'),
  params: optional(list(parameter, 0, BYTE_MAX), 'For build: numbers or symbols, passed to the entry.'),
  stack: optional(address, 'For build: bytes of stack for its own use.'),
  program: optional(
    list(instructionSchema, 1, MAX_OBJECTS),
    'For explore: the loop of calls and statements that it runs.',
  ),
});

const semaphore = exactly({ name: declared, count: defaulted(address, 0, 'Its units at boot.') });

const segment = exactly({ name: declared, size: optional(address, 'For build: bytes of payload.') });

const mailbox = exactly({
  name: declared,
  segments: defaulted(list(name, 0, MAX_OBJECTS), [], 'The segments that it holds at boot, oldest first.'),
});

const exchange = exactly({
  name: declared,
  size: positions.describe('The positions in its ring.'),
  low: positions.describe('The flow opens again when the counter falls below this.'),
  high: positions.describe('The flow is braked when the counter rises above this.'),
  filled: defaulted(integer(0, MAX_EXCHANGE_SIZE), 0, 'Positions filled at boot: 0 for input, size for output.'),
  disable: optional(name, 'For build: the routine that is called when the line falls.'),
  enable: optional(name, 'For build: the routine that is called when the line rises.'),
  signalsAfterBrake: defaulted(
    integer(0, BYTE_MAX),
    0,
    'For explore: signals that its source still sends once braked.',
  ),
});

const timeChains = z.preprocess(
  toNumber,
  z.literal(TIME_CHAIN_COUNTS, { error: `Use one of: ${TIME_CHAIN_COUNTS.join(', ')}.` }),
);
const milliseconds = z.preprocess(toNumber, z.number({ error: 'Give a number of milliseconds above 0.' }).positive());
const interrupts = exactly({
  rst65: optional(name, 'The IT routine for RST 6.5.'),
  rst55: optional(name, 'The IT routine for RST 5.5.'),
});

export const systemSchema: z.ZodType<SystemFields> = exactly({
  priorities: defaulted(integer(1, MAX_PRIORITIES), 1, 'The number of priority classes.'),
  table: defaulted(
    list(priorityClass, 1, MAX_TABLE_ROWS),
    [0],
    'The scheduler table: the class that each dispatch tries first.',
  ),
  timeChains: defaulted(timeChains, 1, 'The number of time chains; it affects cost, never behaviour.'),
  clock: defaulted(address, 0, 'The clock at boot.'),
  tasks: list(task, 1, MAX_TASKS).describe('The tasks, in the order in which they become ready.'),
  semaphores: defaulted(list(semaphore, 0, MAX_OBJECTS), [], 'The semaphores.'),
  segments: defaulted(list(segment, 0, MAX_OBJECTS), [], 'The segments, which mailboxes carry.'),
  mailboxes: defaulted(list(mailbox, 0, MAX_OBJECTS), [], 'The mailboxes.'),
  exchanges: defaulted(list(exchange, 0, MAX_OBJECTS), [], 'The IT exchanges.'),
  rules: optional(rulesSchema, "The scheduling and queueing rules, where they are not TERMES's."),
  variables: defaulted(list(variableSchema, 0, BYTE_MAX), [], 'For explore: numbers that the programs share.'),
  invariants: defaulted(list(formula, 0, BYTE_MAX), [], 'For explore: formulas that must be true in every state.'),
  tickMs: optional(milliseconds, 'For build: milliseconds between ticks.'),
  romSize: optional(integer(1, WORD_MAX + 1), 'For build: bytes of EPROM.'),
  interrupts: optional(interrupts, 'For build: the symbols of the IT routines.'),
  ...heading,
}).describe('A TERMES system: the static objects that Wboot creates.');
