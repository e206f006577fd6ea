// What one run of a check leaves under OUT/results. Each run has a file of its own, which is never changed, so runs
// that share a folder need no lock.

import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../model/vocabulary/index.js';
import { requireFormatVersion } from '../../properties/harness/formats/format-version.js';
import { writeFile } from '../../properties/harness/formats/write.js';
import { subjectSchema } from './subject.js';

export const recordSchema = z.object({
  formatVersion: z.literal(1),
  /** The name of its file, without the extension. */
  id: z.string(),
  /** The kind of result, and the command that gave it: `shrink` and `merge` give results of `verify`. */
  check: z.string(),
  command: z.string(),
  /** Absent in a result of the first release. */
  subject: subjectSchema.optional(),
  /** The limits and the seed, by the names of their options. */
  bounds: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  outcome: z.enum(['held', 'fault', 'incomplete']),
  /** Milliseconds since 1970. */
  began: z.number(),
  ended: z.number(),
  /** Where the folder was, to find the subject again if both are moved. */
  out: z.string(),
  /** With a summary, the report shows it and the detail, and does not read the result. */
  summary: z.string().optional(),
  detail: z.string().optional(),
  /** The names of the scenario files that hold its faults. */
  cases: z.array(z.string()).optional(),
  /** The cases of earlier runs that this one ran again, and that passed. */
  retried: z.array(z.string()).optional(),
  /** Every later run looks for this fault again, whatever its bounds. */
  recurs: z.boolean().optional(),
  /** The case of a design that this run only showed again. */
  shows: z.string().optional(),
  /** Absent if the run was killed, threw an error or is still going. */
  result: z.looseObject({}).optional(),
});

export type CheckRecord = z.infer<typeof recordSchema>;

/** Is told of a file that cannot be trusted, and may throw. */
export type OnDamage = (error: InputError, file: string) => void;

const RECORD_FILE: RegExp = /^[\w-]+\.json$/;

export function recordFile(out: string, id: string): string {
  return join(out, 'results', `${id}.json`);
}

export function playbackFile(out: string, id: string): string {
  return recordFile(out, `${id}.playback`);
}

export function writeRecord(out: string, record: CheckRecord): void {
  writeFile(recordFile(out, record.id), `${JSON.stringify(record)}\n`);
}

export function removeRecord(out: string, id: string): void {
  for (const file of [recordFile(out, id), playbackFile(out, id)]) if (existsSync(file)) rmSync(file, { force: true });
}

export function recordIds(out: string): string[] {
  try {
    const names = readdirSync(join(out, 'results')).filter((name: string) => RECORD_FILE.test(name));
    return names.map((name: string) => name.slice(0, -'.json'.length)).sort();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return [];
    throw new InputError(`cannot be read (${code})`, 'Give --out another folder.', { file: join(out, 'results') });
  }
}

/** Another run may replace a record between the listing and the reading, so it reads on until it has seen them all. */
export function readRecords(out: string, onDamage: OnDamage): CheckRecord[] {
  const read = new Map<string, CheckRecord | undefined>();
  for (let ids = recordIds(out); ; ids = recordIds(out)) {
    const unread = ids.filter((id: string) => !read.has(id));
    if (unread.length === 0) return ids.flatMap((id: string) => read.get(id) ?? []);
    for (const id of unread) {
      const record = readChecked(recordFile(out, id), 'a check', recordSchema, onDamage);
      read.set(id, record && relocated({ ...record, id }, out));
    }
  }
}

/** If the folder has been moved or copied along with the subject, the subject is the one that is beside it now. */
function relocated(record: CheckRecord, out: string): CheckRecord {
  const { subject } = record;
  if (subject === undefined || record.out === resolve(out)) return record;
  const folder = resolve(out, relative(record.out, subject.folder));
  const isThere = subject.parts.every(({ files }) =>
    Object.keys(files).every((path: string) => files[path] === null || existsSync(resolve(folder, path))),
  );
  return isThere ? { ...record, subject: { ...subject, folder } } : record;
}

/** Gives the file's own value, with any keys that the schema does not know; undefined if it is absent or damaged. */
export function readChecked<Value>(
  file: string,
  of: string,
  schema: z.ZodType<Value>,
  onDamage: OnDamage,
): Value | undefined {
  try {
    const value = readJson(file);
    if (value === undefined) return undefined;
    const { formatVersion } = Object(value);
    if (typeof formatVersion !== 'number') throw refusal(file, `is not a result of ${of}`);
    requireFormatVersion(formatVersion, file, REMEDY);
    const damage = damageIn(value, schema, file);
    if (damage) throw damage;
    return value as Value;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onDamage(error, file);
    return undefined;
  }
}

export function damageIn(value: unknown, schema: z.ZodType, file: string): InputError | undefined {
  const [issue] = schema.safeParse(value).error?.issues ?? [];
  return (
    issue && refusal(file, `is damaged${issue.path.length > 0 ? ` at ${issue.path.join('.')}` : ''}: ${issue.message}`)
  );
}

function readJson(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw refusal(file, code ? `cannot be read (${code})` : 'is damaged: it is not JSON, or is cut short');
  }
}

const REMEDY: string = 'Delete the file, and run the check again.';

function refusal(file: string, reason: string): InputError {
  return new InputError(reason, REMEDY, { file });
}
