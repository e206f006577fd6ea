// Every call must be accounted for: what the 8085 printed is held against what the callers did and heard.

import { CPU_HZ } from '../../emulator/board/index.js';
import { ON_HOOK, type Tone } from './hardware.js';
import type { CallLog, Intent } from './traffic.js';

export const OUTCOMES = ['completed', 'refused', 'timed out', 'abandoned'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export interface CallRecord {
  readonly line: number;
  readonly outcome: Outcome;
  readonly events: number;
  readonly number: string;
}

const LETTERS: string = 'CRTA';
const RECORD: RegExp = /^(\d{3}) ([CRTA]) (\d{3}) (\d*)$/;

const MAY_END: Record<Intent, readonly Outcome[]> = {
  dial: ['completed', 'refused'],
  dawdle: ['timed out'],
  abandon: ['abandoned'],
};
const ANNOUNCED_BY: Record<Outcome, readonly Tone[]> = {
  completed: ['through'],
  refused: ['busy'],
  'timed out': ['reorder'],
  abandoned: [],
};
/** The exchange's timer starts when the dial tone is queued, a little before it is heard, and counts whole ticks. */
const TIMEOUT_SLACK_SECONDS: number = 0.05;

export interface Audit {
  readonly records: readonly CallRecord[];
  /** A sentence for each call or record that does not agree. */
  readonly discrepancies: readonly string[];
}

/** A line's records come in the order of its calls. `dialSeconds` is the time allowed for a digit. */
export function audit(calls: readonly CallLog[], printed: readonly string[], dialSeconds: number): Audit {
  const records = printed.flatMap(parseRecord);
  const unmatched = new Map<number, CallRecord[]>(records.map(({ line }: CallRecord) => [line, []]));
  for (const record of records) unmatched.get(record.line)?.push(record);
  const ofCalls = calls.flatMap((call: CallLog): string[] => {
    const record = unmatched.get(call.line)?.shift();
    const mismatch = record ? compare(call, record, dialSeconds) : 'has no record';
    return mismatch ? [`line ${call.line}'s call at ${(call.did[0].at / CPU_HZ).toFixed(3)} s ${mismatch}`] : [];
  });
  const spare = [...unmatched.values()].flat().map(({ line }: CallRecord) => `line ${line} has a record of no call`);
  const garbled = printed.filter((text: string) => !RECORD.test(text)).map((text: string) => `"${text}" is no record`);
  return { records, discrepancies: [...garbled, ...ofCalls, ...spare] };
}

function parseRecord(text: string): CallRecord[] {
  const [, line, letter, events, number] = RECORD.exec(text) ?? [];
  if (line === undefined) return [];
  return [{ line: Number(line), outcome: OUTCOMES[LETTERS.indexOf(letter)], events: Number(events), number }];
}

function compare(call: CallLog, { outcome, events, number }: CallRecord, dialSeconds: number): string | null {
  const dialled = call.number.join('');
  const heard = call.heard.map(({ tone }) => tone).join(', ');
  const due = ['dial', ...(dialled === '' ? [] : ['quiet']), ...ANNOUNCED_BY[outcome], 'release'].join(', ');
  if (!MAY_END[call.intent].includes(outcome))
    return `is recorded as ${outcome}, but the caller meant to ${call.intent}`;
  if (number !== dialled) return `is recorded as to "${number}", but was to "${dialled}"`;
  if (events !== call.did.length) return `is recorded with ${events} events, but had ${call.did.length}`;
  if (heard !== due) return `is recorded as ${outcome}, but the caller heard: ${heard}`;
  if (outcome !== 'timed out') return null;
  const waited = secondsAllowed(call);
  return waited < dialSeconds - TIMEOUT_SLACK_SECONDS ? `was timed out after only ${waited.toFixed(2)} s` : null;
}

/** From the dial tone or the last digit to the reorder tone. */
function secondsAllowed({ did, heard }: CallLog): number {
  const began = Math.max(heard[0].at, did.findLast(({ event }) => event !== ON_HOOK)?.at ?? 0);
  return ((heard.find(({ tone }) => tone === 'reorder')?.at ?? began) - began) / CPU_HZ;
}
