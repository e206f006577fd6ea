// Finds the results that stand in a folder, and tells which of them are still true of their subjects.

import { basename } from 'node:path';
import type { z } from 'zod';
import { describeCharts } from '../../../model/charts.js';
import { exploreResultSchema } from '../../../properties/checks/explore/result.js';
import { mutateResultSchema } from '../../../properties/checks/mutation/result.js';
import { niceResultSchema } from '../../../properties/checks/nice/result.js';
import { proveResultSchema } from '../../../properties/checks/prove/result.js';
import { racesResultSchema } from '../../../properties/checks/races/result.js';
import { timingResultSchema } from '../../../properties/checks/timing/result.js';
import { verifyResultSchema } from '../../../properties/checks/verify/result.js';
import { type Entry, resultIn } from '../../../reports/checks/entries.js';
import { CHECK_NAMES, type CheckName, type ResultOf } from '../../../reports/checks/index.js';
import { isCoverageOf, isCoverageWithin } from '../../../reports/checks/verify/findings.js';
import { resultFile } from '../../output.js';
import { readLatest } from '../../results/latest.js';
import { type CheckRecord, damageIn, type OnDamage, readRecords, recordFile } from '../../results/record.js';
import { slotOf, standing } from '../../results/standing.js';
import { changeIn, describeSubject } from '../../results/subject.js';

/** The list of checks may import only types, so the schemas are here. The compiler asks for one for each check. */
const SCHEMAS: { readonly [Name in CheckName]: z.ZodType<ResultOf<Name>> } = {
  verify: verifyResultSchema,
  races: racesResultSchema,
  timing: timingResultSchema,
  explore: exploreResultSchema,
  prove: proveResultSchema,
  mutate: mutateResultSchema,
  nice: niceResultSchema,
};

/** In the order of the report. Any check that is not listed comes last. */
const ORDER: readonly string[] = [...new Set([...CHECK_NAMES, 'run', 'serbus', 'cpu-check'])];

export interface SavedEntry extends Entry {
  readonly record?: CheckRecord;
}

/** A file that cannot be trusted is an error, unless `lenient` makes it a result that did not finish. */
export function readResults(out: string, lenient: boolean = false): SavedEntry[] {
  const damaged: SavedEntry[] = [];
  const refuse: OnDamage = (error: Error, file: string): void => {
    if (!lenient) throw error;
    const scope = { subject: `the file ${basename(file)}`, bounds: '', current: false, file };
    damaged.push({ ...scope, check: 'report', command: 'report', outcome: 'incomplete', summary: error.message });
  };
  const isWhole = (record: CheckRecord): boolean => {
    const file = fileOf(out, record);
    const damage = isShown(record) && damageIn(record.result, SCHEMAS[record.check as CheckName], file);
    if (damage) refuse(damage, file);
    return !damage;
  };
  const latest = ORDER.flatMap((check: string) => readLatest(out, check, refuse) ?? []).filter(isWhole);
  const records = readRecords(out, refuse);
  const slots = new Set(records.filter(({ result }) => result).map(slotOf));
  const unrecorded = latest.filter((record) => record.subject === undefined || !slots.has(slotOf(record)));
  const rank = ({ check }: CheckRecord): number => (ORDER.includes(check) ? ORDER.indexOf(check) : ORDER.length);
  const stands = standing([...records, ...unrecorded]).filter((record) => latest.includes(record) || isWhole(record));
  return [
    ...stands.toSorted((one, other) => rank(one) - rank(other)).map((record) => entryOf(out, record)),
    ...damaged,
  ];
}

function isShown({ check, result, summary }: CheckRecord): boolean {
  return Object.hasOwn(SCHEMAS, check) && result !== undefined && summary === undefined;
}

function fileOf(out: string, { id, check }: CheckRecord): string {
  return id === check ? resultFile(out, check) : recordFile(out, id);
}

function entryOf(out: string, record: CheckRecord): SavedEntry {
  const command = record.command === 'report' ? record.check : record.command;
  const { check, subject, bounds, outcome, summary, detail, result } = record;
  const outOfDate = subject && changeIn(subject);
  const { message = outcome === 'fault' ? 'It found a fault' : 'It found no fault' } = Object(result?.problem);
  return {
    ...{ record, check, command, outcome, outOfDate, file: fileOf(out, record) },
    ...(isShown(record) ? { result } : { summary: summary ?? `${message}.`, detail }),
    subject: subject ? describeSubject(subject) : 'a subject that was not recorded',
    bounds: Object.entries(bounds)
      .map(([name, value]) => (value === true ? name : `${name} ${value}`))
      .join(', '),
    current: subject !== undefined && outOfDate === undefined,
  };
}

export function noticesOf(entries: readonly Entry[]): string[] {
  return entries.flatMap((entry: Entry): string[] => {
    const { command, subject, current, outOfDate, file } = entry;
    const verify = resultIn(entry, 'verify');
    const model = verify?.coverage.model;
    const remedy = `Run termes ${command} again, or drop it with termes report --prune.`;
    return [
      model &&
        !(verify.rules ? isCoverageWithin : isCoverageOf)(describeCharts(verify.rules), model) &&
        `${basename(file)} is from an earlier version: the machines have changed since.`,
      outOfDate && `The result of ${command} for ${subject} is out of date: ${outOfDate}. ${remedy}`,
      !current &&
        !outOfDate &&
        `${basename(file)} does not say what it checked, and may be stale. ${command === 'report' ? 'Delete it.' : remedy}`,
    ].filter((notice) => typeof notice === 'string');
  });
}
