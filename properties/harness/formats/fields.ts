// The parts that the schemas are made of. Each one's error message is the remedy; `conform` adds the cause.

import { z } from 'zod';
import { WORD_MAX } from '../../../model/vocabulary/index.js';
import { FieldError, formatPath, quote, suggest } from './field-error.js';
import { FORMAT_VERSION, MAX_NAME_LENGTH } from './limits.js';
import { isMap } from './yaml.js';

const DECIMAL: RegExp = /^[+-]?\d+(\.\d*)?(e[+-]?\d+)?$/i;
const HEXADECIMAL: RegExp = /^(?:0x([\da-f]+)|(\d[\da-f]*)h)$/i;

/** Text that spells a number, as `31`, `0x1F` or `1FH`, becomes that number. */
export function toNumber(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  const text = value.trim();
  const hexadecimal = HEXADECIMAL.exec(text);
  if (hexadecimal) return Number.parseInt(hexadecimal[1] ?? hexadecimal[2], 16);
  return DECIMAL.test(text) ? Number(text) : value;
}

export function integer(min: number, max: number): z.ZodType<number> {
  const error = `Give a whole number from ${min} to ${max}, written like 31, 0x1F or 1FH.`;
  return z.preprocess(toNumber, z.int({ error }).min(min).max(max));
}

export const address: z.ZodType<number> = integer(0, WORD_MAX);

export const name: z.ZodType<string> = z
  .string({ error: `Give a name, in quotes if need be: 1 to ${MAX_NAME_LENGTH} characters, none a control character.` })
  .min(1)
  .max(MAX_NAME_LENGTH)
  .regex(/^\P{Cc}*$/u);

/** One of some lower-case words, written in any case. */
export function word<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  const lowered = (value: unknown): unknown => (typeof value === 'string' ? value.toLowerCase() : value);
  return z.preprocess(lowered, z.enum(words, { error: `Use one of: ${words.join(', ')}.` }));
}

export function list<Item>(item: z.ZodType<Item>, min: number, max: number): z.ZodType<Item[]> {
  // One item too many is enough to refuse the list.
  const clipped = (value: unknown): unknown =>
    Array.isArray(value) && value.length > max ? value.slice(0, max + 1) : value;
  return z.preprocess(
    clipped,
    z
      .array(item, { error: `Give a list of ${min} to ${max} items.` })
      .min(min)
      .max(max),
  );
}

/** An object with no other keys than these. */
export function exactly<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape).filter((key: string): boolean => key !== '$schema');
  const error = (issue: z.core.$ZodRawIssue): string =>
    issue.code === 'unrecognized_keys'
      ? suggest(issue.keys[0], keys)
      : `Give an object; its keys are ${keys.join(', ')}.`;
  return z.strictObject(shape, { error });
}

/** Null, which is what YAML makes of a key with nothing after it, counts as absent. */
export function optional<Value>(
  schema: z.ZodType<Value>,
  description: string,
): z.ZodOptional<z.ZodType<Value | undefined>> {
  return z
    .preprocess((value: unknown): unknown => value ?? undefined, schema.optional())
    .optional()
    .describe(description);
}

export function defaulted<Value>(schema: z.ZodType<Value>, fallback: Value, description: string): z.ZodType<Value> {
  const filled = z.preprocess((value: unknown): unknown => value ?? fallback, schema);
  return filled.prefault(fallback).describe(description);
}

type Heading = Record<'$schema' | 'description', z.ZodOptional<z.ZodType<string | undefined>>> &
  Record<'formatVersion', z.ZodOptional<z.ZodType<number | undefined>>>;

/** The keys that either kind of file may have. */
export const heading: Heading = {
  $schema: optional(z.string({ error: 'Give a path.' }), 'Where editors find the JSON Schema.'),
  formatVersion: optional(integer(1, FORMAT_VERSION), 'The version of this file format.'),
  description: optional(z.string({ error: 'Give some text.' }), 'What this file is for.'),
};

/** The value as the schema reads it, or a `FieldError` for the first thing that is wrong with it. */
export function conform<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const version = isMap(value) ? toNumber(value.formatVersion) : undefined;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    const reason = `this is format version ${version}, and this termes reads up to ${FORMAT_VERSION}`;
    throw new FieldError(['formatVersion'], reason, 'Upgrade termes-verify.');
  }
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  throw explain(result.error.issues, value);
}

function explain(issues: readonly z.core.$ZodIssue[], root: unknown): FieldError {
  // A mistyped key also leaves the right one missing, and only the former leads to the remedy.
  const [first] = issues;
  const isAbove = ({ path }: z.core.$ZodIssue): boolean =>
    path.every((key: PropertyKey, at: number): boolean => first.path[at] === key);
  const issue =
    issues.find((each: z.core.$ZodIssue): boolean => each.code === 'unrecognized_keys' && isAbove(each)) ?? first;
  const where = formatPath(issue.path) || 'the top level';
  if (issue.code === 'unrecognized_keys') {
    return new FieldError(
      [...issue.path, issue.keys[0]],
      `${where} has the unknown key ${quote(issue.keys[0])}`,
      issue.message,
    );
  }
  const found = issue.path.reduce((value: unknown, key: PropertyKey): unknown => Object(value)[key], root);
  return new FieldError(issue.path, `${where} ${describe(found)}`, issue.message);
}

function describe(value: unknown): string {
  if (value === undefined) return 'is missing';
  if (value === null) return 'has no value';
  if (Array.isArray(value)) return `cannot be a list of length ${value.length}`;
  if (typeof value === 'object') return 'cannot be an object';
  return `cannot be ${typeof value === 'string' ? quote(value) : String(value)}`;
}
