// Steps, and the calls of a task's program: one shape per operation, derived from the vocabulary's table of calls.

import { z } from 'zod';
import {
  type ArgumentName,
  BYTE_MAX,
  CALL_NAMES,
  CALLS,
  type CallName,
  type Interrupt,
  MAX_BURST,
  type Operation,
  type Step,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { suggest } from './field-error.js';
import { address, exactly, integer, list, name, optional, word } from './fields.js';
import { isMap } from './yaml.js';

const ARGUMENTS: Record<ArgumentName, z.ZodType> = {
  task: name.describe('The name of a task.'),
  semaphore: name.describe('The name of a semaphore.'),
  segment: name.describe('The name of a segment.'),
  mailbox: name.describe('The name of a mailbox.'),
  exchange: name.describe('The name of an IT exchange.'),
  priority: integer(0, BYTE_MAX).describe('A priority class; 0 is the highest.'),
  units: address.describe('How many units; 0 gives the status range.'),
  count: address.describe("The semaphore's new count."),
  until: address.describe('An absolute limit: a value of the clock, at most 32767 ticks ahead.'),
  ticks: address.describe('A relative limit, in ticks; 0 has already passed.'),
};

const OPERATIONS: readonly Operation[] = ['tick', ...CALL_NAMES];
export const STATEMENT_OPS = ['set', 'test', 'assert'] as const;
const BY_SPELLING: ReadonlyMap<string, string> = new Map(
  [...OPERATIONS, ...STATEMENT_OPS].flatMap((op: string): [string, string][] => [
    [op, op],
    [plainSpelling(op), op],
  ]),
);

function plainSpelling(text: string): string {
  return text.replaceAll('$', '').trim().toUpperCase();
}

/** As in PL/M, case and `$` do not matter. */
function parseOperation(text: string): string | undefined {
  return BY_SPELLING.get(text) ?? BY_SPELLING.get(plainSpelling(text));
}

export function argumentsOf(op: CallName): z.ZodRawShape {
  return Object.fromEntries(CALLS[op].args.map((key: ArgumentName): [string, z.ZodType] => [key, ARGUMENTS[key]]));
}

function withCanonicalOp(value: unknown): unknown {
  if (!isMap(value) || typeof value.op !== 'string') return value;
  const op = parseOperation(value.op) ?? value.op;
  return op === value.op ? value : { ...value, op };
}

export function byOperation<Op extends string>(
  ops: readonly Op[],
  shapeOf: (op: Op) => z.ZodRawShape,
  onOtherOp: string = "A statement belongs in a task's program, and is no step.",
): z.ZodType {
  const error = ({ input }: z.core.$ZodRawIssue): string => {
    if (!isMap(input) || typeof input.op !== 'string') return `Write an object with an op, such as { op: ${ops[0]} }.`;
    return parseOperation(input.op) ? onOtherOp : suggest(input.op, ops);
  };
  const [first, ...rest] = ops.map((op: Op): z.ZodObject => exactly({ op: z.literal(op), ...shapeOf(op) }));
  return z.preprocess(withCanonicalOp, z.discriminatedUnion('op', [first, ...rest], { error }));
}

const TICK: z.ZodRawShape = { times: optional(integer(1, WORD_MAX), 'How many ticks; 1 if absent.') };

const SENDER: z.ZodRawShape = { by: optional(word(['interrupt']), 'Who sends; the running task if absent.') };

function shapeOfStep(op: Operation): z.ZodRawShape {
  if (op === 'tick') return TICK;
  return op === 'SF$SEND' || op === 'MB$SEND' ? { ...argumentsOf(op), ...SENDER } : argumentsOf(op);
}

export const stepSchema: z.ZodType<Step> = byOperation(OPERATIONS, shapeOfStep).describe(
  'A tick, an IT$SIGN raised by an interrupt, or a call made by whichever task is running.',
) as z.ZodType<Step>;

const ALSO: z.ZodType = optional(list(name, 1, MAX_BURST - 1), 'The exchanges that the same IT routine signals next.');

export const interruptSchema: z.ZodType<Interrupt> = byOperation(
  ['tick', 'IT$SIGN'],
  (op: Operation): z.ZodRawShape => (op === 'tick' ? TICK : { ...argumentsOf(op), also: ALSO }),
  'Only a tick or an IT$SIGN can interrupt a step.',
).describe('A tick or an IT$SIGN.') as z.ZodType<Interrupt>;
