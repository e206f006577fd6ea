// How every command that checks something runs. A record that says "did not finish" is written first and replaced
// at the end, so that even a run that is killed leaves the truth behind.

import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../model/vocabulary/index.js';
import { printable } from '../reports/text/plain.js';
import { interruptible } from './interrupt.js';
import type { OutputOptions } from './options.js';
import { printResult } from './output.js';
import { withoutPasswords } from './passwords.js';
import { type Bounds, beginning, type CheckPlan, namesNothing, now, stated } from './results/beginning.js';
import { saveLatest } from './results/latest.js';
import { type CheckRecord, removeRecord, writeRecord } from './results/record.js';
import { tidy } from './results/standing.js';
import { type Subject, withoutOutputs } from './results/subject.js';
import { describeError, EXIT, type Terminal } from './terminal.js';

export type { CheckPlan };

export interface Running {
  readonly signal: AbortSignal;
  readonly subject: Subject;
  /** Writes a file, such as a counterexample. An error gives undefined, and is reported after the verdict. */
  attempt<Value>(write: () => Value): Value | undefined;
}

export interface Ending extends Pick<CheckRecord, 'summary' | 'detail' | 'recurs'> {
  /** Without `ok` it is a fault, and with `complete: false` it did not finish. */
  readonly result: { readonly ok: boolean; readonly complete?: boolean };
  /** In place of the result's own. */
  readonly complete?: boolean;
  /** What is printed without `--json`, if anything is. */
  readonly text?: () => string;
  /** What `--json` prints, where that is not the whole result. */
  readonly json?: () => object;
  /** Bounds that were not known at the start. */
  readonly bounds?: Bounds;
  /** The scenario files that hold its faults, and those of earlier runs that it ran again and that passed. */
  readonly cases?: readonly (string | undefined)[];
  readonly retried?: readonly string[];
  /** The file of a design's fault that this run only showed again. */
  readonly shows?: string;
  /** False leaves OUT/CHECK.json alone. */
  readonly latest?: boolean;
  /** Further writing, once the record is saved. */
  readonly publish?: (record: CheckRecord) => Promise<void>;
}

type Work = (running: Running) => Ending | Promise<Ending>;
type Options = OutputOptions & { readonly requireComplete?: boolean };

const NOT_WHOLE: string = 'the check was not whole, and --require-complete is given.';

/** Runs the work, saves and prints its result, and sets the exit status. */
export function runCheck(terminal: Terminal, options: Options, plan: CheckPlan, work: Work): Promise<void> {
  const run = (signal: AbortSignal): Promise<void> => runRecorded(terminal, options, plan, work, signal);
  return plan.interruptible ? interruptible(run) : run(new AbortController().signal);
}

/** For work that must come before a check can be planned in full. Only an error or a kill leaves a record. */
export async function beforeCheck<Value>(
  terminal: Terminal,
  options: Options,
  plan: CheckPlan,
  work: () => Promise<Value>,
): Promise<Value> {
  const begun = beginning(options.out, plan);
  const quietly = (write: () => void): void => {
    try {
      write();
    } catch {
      // The saving of the result will fail too, and say so.
    }
  };
  if (!namesNothing(begun.subject)) quietly((): void => writeRecord(options.out, begun));
  try {
    return await work().finally((): void => quietly((): void => removeRecord(options.out, begun.id)));
  } catch (error) {
    await runCheck(terminal, options, plan, () => Promise.reject(error));
    throw error;
  }
}

async function runRecorded(
  terminal: Terminal,
  options: Options,
  plan: CheckPlan,
  work: Work,
  signal: AbortSignal,
): Promise<void> {
  const { out } = options;
  const errors: unknown[] = [];
  const attempt = <Value>(write: () => Value): Value | undefined => {
    try {
      return write();
    } catch (error) {
      errors.push(error);
      return undefined;
    }
  };
  const begun = beginning(out, plan);
  const save = (changes: Partial<CheckRecord>): CheckRecord => {
    const record = { ...begun, id: begun.id.replace(/-begun$/, ''), ended: now(), ...changes };
    attempt((): void => {
      writeRecord(out, record);
      removeRecord(out, begun.id);
      tidy(out);
    });
    return record;
  };
  // If this fails, so will the saving of the result, which says so.
  if (!namesNothing(begun.subject)) attempt((): void => writeRecord(out, begun));
  errors.length = 0;

  let ending: Ending;
  try {
    ending = await work({ signal, subject: begun.subject, attempt });
  } catch (error) {
    if (error instanceof InputError && namesNothing(begun.subject)) throw error;
    save({
      subject: withoutOutputs(begun.subject),
      summary: `It ended with an error: ${withoutPasswords(describeError(error))}`,
    });
    await correctReport(out);
    throw error;
  }

  const { result, summary, detail, recurs, complete = result.complete ?? true } = ending;
  const outcome = outcomeOf(result.ok, complete);
  const subject = 'parts' in plan.subject ? plan.subject : withoutOutputs(begun.subject);
  const names = (files?: Ending['cases']): string[] | undefined =>
    files?.flatMap((file) => (file ? basename(file) : []));
  const record = save({
    ...{ subject, outcome, summary, detail, recurs, result, bounds: { ...begun.bounds, ...stated(ending.bounds) } },
    ...{ cases: names(ending.cases), retried: names(ending.retried), shows: ending.shows && basename(ending.shows) },
  });
  const verdict = ending.latest !== false && { subject, outcome, summary };
  if (verdict) attempt((): void => saveLatest(out, plan.check, { ...result, ...verdict }));
  await ending.publish?.(record).catch((error: unknown): number => errors.push(error));
  if (outcome !== 'held' && plan.check !== 'verify') await correctReport(out);

  if (outcome === 'fault') terminal.exitStatus = EXIT.fault;
  else if (!complete && signal.aborted) terminal.exitStatus = EXIT.interrupted;
  // A replay has always worked in a folder that cannot be written to.
  else if (errors.length > 0 && plan.check !== 'replay') terminal.exitStatus = EXIT.badInput;
  else if (!complete && options.requireComplete) terminal.exitStatus = EXIT.fault;
  printResult(terminal, options, { ...(ending.json?.() ?? result), ...verdict }, ending.text);
  if (errors.length > 0) terminal.stderr.write(`termes: ${printable(describeError(errors[0]))}\n`);
  if (outcome === 'incomplete' && options.requireComplete) terminal.stderr.write(`termes: ${NOT_WHOLE}\n`);
}

/** A report that is there already must not go on showing a pass. If it cannot be written, `report` will say why. */
async function correctReport(out: string): Promise<void> {
  if (!existsSync(join(out, 'report.json'))) return;
  const { writeReport } = await import('./commands/report/write.js');
  await writeReport(out, {}, true).catch((): void => {});
}

function outcomeOf(ok: boolean, complete: boolean): CheckRecord['outcome'] {
  if (!ok) return 'fault';
  return complete ? 'held' : 'incomplete';
}
