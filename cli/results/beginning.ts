// What is known of a check before it runs, and the record that says so.

import { randomBytes } from 'node:crypto';
import { resolve } from 'node:path';
import type { CheckRecord } from './record.js';
import { type Part, type Subject, subjectOf } from './subject.js';

export type Bounds = Readonly<Record<string, string | number | boolean | readonly (string | number)[] | undefined>>;

export interface CheckPlan {
  /** The result is also saved as OUT/CHECK.json. */
  readonly check: string;
  /** If it is not the check's own. */
  readonly command?: string;
  /** Its parts, which `kernelPart`, `filePart` and `namedPart` make. */
  readonly subject: readonly Part[] | Subject;
  /** The limits and the seed, by the names of their options. Those that are undefined are left out. */
  readonly bounds?: Bounds;
  /** The work heeds `signal`. Without this, Ctrl-C ends the process at once, as work that never yields needs. */
  readonly interruptible?: boolean;
}

const NOT_ENDED: string = 'It was stopped before it had a result, or is still running.';

export function beginning(
  out: string,
  { check, command = check, subject, bounds }: CheckPlan,
): CheckRecord & { subject: Subject } {
  const began = now();
  return {
    formatVersion: 1,
    id: `${command}-${Math.round(began)}-${randomBytes(4).toString('hex')}-begun`,
    check,
    command,
    subject: 'parts' in subject ? subject : subjectOf(subject),
    bounds: stated(bounds),
    outcome: 'incomplete',
    began,
    ended: began,
    out: resolve(out),
    summary: NOT_ENDED,
  };
}

/** A mistyped path is no subject, and must not burden every later report. */
export function namesNothing({ parts }: Subject): boolean {
  return parts.some(({ name, files }: Part): boolean => files[name] === null);
}

export function stated(bounds: Bounds = {}): CheckRecord['bounds'] {
  const given = Object.entries(bounds).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => [name, Array.isArray(value) ? value.join() : value]),
  ) as CheckRecord['bounds'];
}

let latestTime: number = 0;

/** Never the same twice in a process, so that its records have an order. */
export function now(): number {
  latestTime = Math.max(Date.now(), latestTime + 0.01);
  return latestTime;
}
