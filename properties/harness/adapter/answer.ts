// What an adapter says about one scenario, and how its line of JSON becomes a trace.
// This is the hot path of `verify --adapter`, so it is checked by hand and not by a schema.

import { InputError, LINE_LEVELS, type Observation, type Return, STATUSES } from '../../../model/vocabulary/index.js';

/** `lacks` is the adapter's own answer that the scenario needs what its kernel does not have. It is no fault. */
type AdapterFailureKind = 'lacks' | 'crash' | 'hang' | 'garbage' | 'short-trace' | 'long-trace' | 'malformed';

/** In the reason of a failure that came when the adapter had answered all that it was sent. */
export const AT_ITS_END: string = 'at the end of its input';

export interface AdapterFailure {
  readonly kind: AdapterFailureKind;
  /** Reads on from "the adapter", as in "exited with status 3 before it answered". */
  readonly reason: string;
  /** The last lines that the adapter wrote to standard error, without control characters. */
  readonly stderr: string;
}

export type AdapterAnswer =
  | { readonly ok: true; readonly trace: readonly Observation[] }
  | { readonly ok: false; readonly failure: AdapterFailure };

/** A failure whose standard error is still to be collected. */
export type Problem = Omit<AdapterFailure, 'stderr'>;

const EXCERPT_LENGTH: number = 120;

class Malformed extends Error {}

/** Key order, unknown keys and null for an absent value are tolerated, as their meaning is plain. */
export function parseAnswer(line: string, steps: number): Observation[] | Problem {
  const { trace: entries, lacks } = objectIn(line);
  if (typeof lacks === 'string') return { kind: 'lacks', reason: `lacks ${excerpt(lacks)}` };
  if (!Array.isArray(entries))
    return { kind: 'garbage', reason: `wrote ${excerpt(line)} where a line {"trace":[...]} was due` };
  if (entries.length !== steps) {
    const kind = entries.length < steps ? 'short-trace' : 'long-trace';
    return { kind, reason: `gave a trace of length ${entries.length} for a scenario of length ${steps}` };
  }
  const trace: Observation[] = [];
  try {
    for (const entry of entries) trace.push(toObservation(entry));
    return trace;
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    return { kind: 'malformed', reason: `gave a malformed observation for step ${trace.length + 1}: ${error.message}` };
  }
}

/** Where no probe asked for it, the answer `lacks` means that the check cannot be made as it was asked for. */
export function refuseIfLacking({ kind, reason }: AdapterFailure, remedy: string): void {
  if (kind === 'lacks') throw new InputError(`the adapter answered that its kernel ${reason}`, remedy);
}

function objectIn(line: string): Record<string, unknown> {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

function toObservation(entry: unknown): Observation {
  const { running, returns, sign, line } = fieldsOf(entry, 'an observation');
  if (running != null && typeof running !== 'string') reject('"running"', "a task's name or null", running);
  if (returns != null && !Array.isArray(returns)) reject('"returns"', 'a list', returns);
  const observation: { -readonly [Key in keyof Observation]: Observation[Key] } = {
    running: running ?? null,
    returns: returns?.map(toReturn) ?? [],
  };
  if (sign != null) observation.sign = oneOf(STATUSES, sign, '"sign"');
  if (line != null) observation.line = oneOf(LINE_LEVELS, line, '"line"');
  return observation;
}

function toReturn(entry: unknown): Return {
  const fields = fieldsOf(entry, 'each of "returns"');
  const { task, value } = fields;
  if (typeof task !== 'string') reject('"task"', "a task's name", task);
  const status = oneOf(STATUSES, fields.status, '"status"');
  if (value == null) return { task, status };
  if (typeof value !== 'string' && typeof value !== 'number') reject('"value"', 'a name or a number', value);
  return { task, status, value };
}

function fieldsOf(value: unknown, what: string): Record<string, unknown> {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) reject(what, 'an object', value);
  return value as Record<string, unknown>;
}

function oneOf<Word extends string>(words: readonly Word[], value: unknown, what: string): Word {
  return words[words.indexOf(value as Word)] ?? reject(what, `one of ${words.join(', ')}`, value);
}

function reject(what: string, expected: string, found: unknown): never {
  throw new Malformed(`${what} must be ${expected}, but is ${describeValue(found)}`);
}

function describeValue(value: unknown): string {
  if (value === undefined) return 'missing';
  if (typeof value === 'string') return excerpt(value);
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}

function excerpt(text: string): string {
  const shown = text.slice(0, EXCERPT_LENGTH).replace(/\p{Cc}/gu, '?');
  return `'${shown}${text.length > EXCERPT_LENGTH ? '...' : ''}'`;
}
