// A model of the report's verdict, and random sequences of checks, edits and kills to hold the real one against it.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { findingsOf } from '../../reports/checks/entries.js';
import { overallOutcome } from '../../reports/checks/findings.js';
import { type CheckPlan, type Ending, runCheck } from '../check.js';
import { readResults } from '../commands/report/read-results.js';
import type { Terminal } from '../terminal.js';
import { termes } from '../test-support.js';

type Outcome = 'held' | 'fault' | 'incomplete';

/** A kind of subject, and how it is checked. */
export interface Kind {
  readonly file: string;
  readonly text: (sound: boolean, version: number) => string;
  readonly whole: (file: string) => string[];
  /** A run too short to find the fault, and its outcome. */
  readonly short: (file: string) => string[];
  readonly shortOutcome: Outcome;
  readonly kill: (file: string, out: string) => Promise<void>;
}

interface Known {
  sound: boolean;
  version: number;
  exists: boolean;
  /** The version in which a fault was last found. */
  faultIn?: number;
  last?: { version: number; outcome: Outcome };
}

const ACTIONS = ['check', 'check', 'check', 'short', 'kill', 'mend', 'break', 'delete'] as const;

function predicted(subjects: readonly Known[]): Outcome {
  if (subjects.some(({ faultIn }) => faultIn !== undefined)) return 'fault';
  const holds = ({ last, version }: Known): boolean => !last || (last.outcome === 'held' && last.version === version);
  return subjects.every(holds) ? 'held' : 'incomplete';
}

function note(known: Known, outcome: Outcome): void {
  if (outcome === 'fault') known.faultIn = known.version;
  else if (known.faultIn !== known.version) known.faultIn = undefined;
  known.last = { version: known.version, outcome };
}

/** The verdict is compared after each step. At the end the report itself is made, in every format. */
export function reportFollowsModel(
  scratch: string,
  kinds: readonly Kind[],
): fc.IAsyncProperty<[[number, (typeof ACTIONS)[number]][], boolean[]]> {
  const steps = fc.array(fc.tuple(fc.nat(kinds.length - 1), fc.constantFrom(...ACTIONS)), {
    minLength: 4,
    maxLength: 12,
  });
  const starts = fc.array(fc.boolean(), { minLength: kinds.length, maxLength: kinds.length });
  return fc.asyncProperty(steps, starts, async (actions, sound) => {
    const folder = mkdtempSync(join(scratch, 'case-'));
    const out = join(folder, 'out');
    // With these there, the report makes no short runs of its own.
    for (const check of ['verify', 'nice']) await record(out, { check, subject: [] }, true);
    const subjects = sound.map((each): Known => ({ sound: each, version: 0, exists: true }));
    for (const [at, kind] of kinds.entries()) writeFileSync(join(folder, kind.file), kind.text(sound[at], 0));
    for (const [at, action] of actions) {
      await act(action, kinds[at], subjects[at], join(folder, kinds[at].file), out);
      expect(verdictIn(out)).toBe(predicted(subjects));
    }
    const names = kinds.filter((_, at) => subjects[at].last).map(({ file }) => file);
    await expectReport(out, predicted(subjects), names);
  });
}

async function act(action: string, kind: Kind, known: Known, file: string, out: string): Promise<void> {
  if (action === 'mend' || action === 'break' || action === 'delete') {
    Object.assign(known, { sound: action === 'mend', version: known.version + 1, exists: action !== 'delete' });
    if (known.exists) writeFileSync(file, kind.text(known.sound, known.version));
    else rmSync(file, { force: true });
  } else if (known.exists && action === 'kill') {
    await kind.kill(file, out);
    known.last = { version: known.version, outcome: 'incomplete' };
  } else if (known.exists) {
    // With its kept failure at hand, even a short run would find the fault.
    if (action === 'short') rmSync(join(out, 'failures'), { recursive: true, force: true });
    const { status, stderr } = await termes([...kind[action === 'short' ? 'short' : 'whole'](file), '--out', out]);
    const outcome = action === 'short' ? kind.shortOutcome : known.sound ? 'held' : 'fault';
    expect(status, stderr).toBe(outcome === 'fault' ? 1 : 0);
    note(known, outcome);
  }
}

async function expectReport(out: string, outcome: Outcome, names: readonly string[]): Promise<void> {
  const { status, stdout } = await termes(['report', '--out', out, '--require-complete']);
  const [json, junit, ...pages] = ['report.json', 'junit.xml', 'index.html', 'summary.md'].map((name) =>
    readFileSync(join(out, name), 'utf8'),
  );
  const held = outcome === 'held';
  expect([status, JSON.parse(json).outcome, junit.includes('<failure')]).toEqual([held ? 0 : 1, outcome, !held]);
  for (const text of [stdout, ...pages]) expect(text.includes('No fault found')).toBe(held);
  for (const text of [stdout, json, junit, ...pages]) expect(names.filter((name) => !text.includes(name))).toEqual([]);
}

/** One task takes a semaphore, and gives it back if it is sound. */
export function design(file: string, kill: Kind['kill']): Kind {
  const take = '{ op: SF$RCIW, semaphore: s, units: 1 }';
  const give = '{ op: SF$SEND, semaphore: s, units: 1 }';
  return {
    file,
    text: (sound, version) =>
      `# ${version}\nsemaphores: [{ name: s, count: 1 }]\ntasks: [{ name: t, program: [${take}, ${sound ? give : take}] }]\n`,
    whole: (path) => ['explore', path, '--model-only'],
    short: (path) => ['explore', path, '--model-only', '--states', '1'],
    shortOutcome: 'incomplete',
    kill,
  };
}

/** What the report would say, without the cost of writing it. */
export function verdictIn(out: string): Outcome {
  return overallOutcome(findingsOf(readResults(out)).checks);
}

export function silentTerminal(): Terminal {
  return { stdout: { write(): void {} }, stderr: { write(): void {} }, exitStatus: 0 } as unknown as Terminal;
}

/** Saves a result without checking anything. */
export function record(out: string, plan: CheckPlan, ok: boolean, more: Partial<Ending> = {}): Promise<void> {
  const result = { formatVersion: 1, ok };
  return runCheck(silentTerminal(), { out }, plan, () => ({ result, summary: 'Done.', ...more }));
}
