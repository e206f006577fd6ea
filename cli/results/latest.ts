// OUT/CHECK.json, the latest result of each check, which other programs read. The first release kept nothing else,
// and a CI job may pass on nothing else, so such a file can stand in for a record.

import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { z } from 'zod';
import { writeFile } from '../../properties/harness/formats/write.js';
import { resultFile } from '../output.js';
import { type CheckRecord, type OnDamage, readChecked, recordSchema, writeRecord } from './record.js';

const kept = z.looseObject({ file: z.string().optional() });

const latestSchema = z.looseObject({
  ...recordSchema.pick({ subject: true, outcome: true, summary: true }).partial().shape,
  ok: z.boolean(),
  seed: z.number().optional(),
  counterexample: kept.optional(),
  systems: z
    .array(z.looseObject({ name: z.string(), findings: z.array(kept) }))
    .optional()
    .catch(undefined),
});

/** A result of the first release has no record, and gets one before it is overwritten. */
export function saveLatest(out: string, check: string, result: object): void {
  const earlier = readLatest(out, check, (): void => {});
  if (earlier && earlier.subject === undefined)
    writeRecord(out, { ...earlier, id: `${check}-${Math.round(earlier.ended)}` });
  writeFile(resultFile(out, check), `${JSON.stringify(result)}\n`);
}

/** Its id is the name of the check. */
export function readLatest(out: string, check: string, onDamage: OnDamage): CheckRecord | undefined {
  const file = resultFile(out, check);
  const result = readChecked(file, `termes ${check}`, latestSchema, onDamage);
  if (result === undefined) return undefined;
  const { subject, summary, ok, seed, counterexample, outcome = 'held' } = result;
  const systems = latestSchema.shape.systems.parse(result.systems) ?? [];
  const files = [counterexample, ...systems.flatMap(({ findings }) => findings)].flatMap((each) => each?.file ?? []);
  const ended = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return {
    formatVersion: 1,
    id: check,
    check,
    command: check,
    subject,
    bounds: seed === undefined ? {} : { seed },
    outcome: ok ? outcome : 'fault',
    began: ended,
    ended,
    out: resolve(out),
    summary,
    cases: files.map((path: string) => basename(path)),
    result,
  };
}
