// Which records still stand. For one check of one subject the latest run replaces the earlier ones, but a fault is a
// fact that a later pass may simply have missed. It stands until
// - a later run has tried the same case, or the same bounds, and passed; or
// - the subject has changed, and the new version has a result of its own. If the change is undone, the fault is back.

import { isDeepStrictEqual } from 'node:util';
import { type CheckRecord, readRecords, removeRecord } from './record.js';
import { changeIn, identityOf, kernelOf, versionOf } from './subject.js';

/** Of earlier versions of one subject, so many faults are kept in case an edit is undone. */
const FAULTS_KEPT: number = 8;

/** The latest first. */
export function standing(records: readonly CheckRecord[]): CheckRecord[] {
  const left = latestFirst(records).filter(
    (record: CheckRecord) => !records.some((other) => replaces(other, record)) && !isOfOldVersion(record, records),
  );
  // The replay of a design's fault says nothing new, and goes when that fault does.
  const hasCase = (among: readonly CheckRecord[], name: string): boolean =>
    among.some(({ cases }: CheckRecord) => cases?.includes(name));
  return left.filter(({ shows }: CheckRecord) => !shows || hasCase(left, shows) || !hasCase(records, shows));
}

/** Deletes the records that can never stand again. */
export function tidy(out: string): void {
  const records = latestFirst(readRecords(out, (): void => {}));
  const ended = records.filter(({ result }: CheckRecord) => result !== undefined);
  const stands = standing(records);
  const isSurplus = (record: CheckRecord): boolean =>
    !stands.includes(record) &&
    (record.shows !== undefined ||
      ended.filter((other) => other.outcome === 'fault' && follows(other, record)).length >= FAULTS_KEPT);
  for (const record of records) {
    const others = record.result === undefined ? records : ended;
    if (others.some((other) => replaces(other, record)) || isSurplus(record)) removeRecord(out, record.id);
  }
}

const slots: WeakMap<CheckRecord, string> = new WeakMap();

/** The same for every run of one check on one subject. */
export function slotOf(record: CheckRecord): string {
  const slot = slots.get(record) ?? `${record.check} ${record.subject && identityOf(record.subject)}`;
  slots.set(record, slot);
  return slot;
}

function latestFirst(records: readonly CheckRecord[]): CheckRecord[] {
  return records.toSorted((one, other) => other.ended - one.ended);
}

function follows(later: CheckRecord, earlier: CheckRecord): boolean {
  return later.ended > earlier.ended && slotOf(later) === slotOf(earlier);
}

function replaces(later: CheckRecord, earlier: CheckRecord): boolean {
  if (later.ended <= earlier.ended || later.subject === undefined) return false;
  if (earlier.subject === undefined) return replacesUnnamed(later, earlier);
  if (earlier.outcome !== 'fault') return follows(later, earlier);
  if (earlier.recurs) return later.result !== undefined && follows(later, earlier);
  if (kernelOf(later.subject) === kernelOf(earlier.subject) && hasCases(later.retried, earlier)) return true;
  if (!follows(later, earlier) || versionOf(later.subject) !== versionOf(earlier.subject)) return false;
  if (later.outcome === 'fault' && hasCases(later.cases, earlier)) return true;
  // How far a search gets in a given time is a matter of luck, and so is which of two runs at once ends last.
  const isRepeat = isDeepStrictEqual(later.bounds, earlier.bounds) && later.began >= earlier.ended;
  return isRepeat && (later.outcome === 'fault' || (later.outcome === 'held' && !('time' in later.bounds)));
}

/** A result of the first release shows its subject only by the names of its kernels and systems. */
function replacesUnnamed(later: CheckRecord, earlier: CheckRecord): boolean {
  if (later.check !== earlier.check || later.result === undefined) return false;
  if (earlier.outcome !== 'fault') return true;
  const names = ({ result }: CheckRecord): unknown[] => [
    result?.kernels,
    Array.isArray(result?.systems) && result.systems.map(({ name }) => name),
  ];
  if (!isDeepStrictEqual(names(later), names(earlier))) return false;
  return later.retried === undefined || later.outcome === 'fault' || hasCases(later.retried, earlier);
}

function hasCases(names: readonly string[] = [], { cases = [] }: CheckRecord): boolean {
  return cases.length > 0 && cases.every((name: string) => names.includes(name));
}

function isOfOldVersion(record: CheckRecord, records: readonly CheckRecord[]): boolean {
  const { subject } = record;
  if (subject === undefined) return false;
  // A long run on the old version may end after a short one on the new.
  const isNewer = (other: CheckRecord): boolean =>
    other.began > record.began &&
    slotOf(other) === slotOf(record) &&
    other.result !== undefined &&
    versionOf(other.subject ?? subject) !== versionOf(subject);
  return records.some(isNewer) && changeIn(subject) !== undefined;
}
