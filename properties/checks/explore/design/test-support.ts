import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import { createModelKernel, type ModelKernel } from '../../../../model/kernel.js';
import type { Design, SavedFinding } from '../../../../model/vocabulary/index.js';
import { formatScenario, parseScenario, parseSystem } from '../../../harness/formats/index.js';
import { exploreSystem } from '../explore-system.js';
import { replayable } from '../findings.js';
import type { Finding, SystemResult } from '../result.js';
import { type Rechecked, recheck } from './recheck.js';

export const model: ModelKernel = createModelKernel();

export function exploreDesign(design: object, maxStates?: number, reduce?: boolean): Promise<SystemResult> {
  return exploreSystem({ name: 'test', ...parseSystem(design) }, [model], { maxStates, reduce });
}

/** Of a search that must be complete, and whose every finding must show again from its file. */
export async function kindsIn(design: object): Promise<string[]> {
  const { findings, complete } = await exploreDesign(design, 50_000);
  if (!complete) throw new Error('The search is not complete.');
  for (const finding of findings) {
    const rechecked = showsAgain(finding, parseSystem(design).design);
    if ('reason' in rechecked) throw new Error(`${finding.message}: ${rechecked.reason}`);
  }
  return findings.map(({ kind }: Finding) => kind);
}

/** By way of the text of its file, which `edit` may change. */
export function showsAgain(finding: Finding, design: Design, edit = (text: string): string => text): Rechecked {
  const scenario = parseScenario(JSON.parse(edit(formatScenario(replayable(finding, design)))));
  return recheck(model, scenario, scenario.finding as SavedFinding);
}

type Fields = Record<string, unknown>;

export const take = (semaphore: string, more?: Fields): Fields => ({ op: 'SF$RCIW', semaphore, units: 1, ...more });
export const poll = (semaphore: string, more?: Fields): Fields => take(semaphore, { op: 'SF$RCNW', ...more });
export const ask = (semaphore: string, more?: Fields): Fields => take(semaphore, { op: 'SF$RCRW', ticks: 2, ...more });
export const give = (semaphore: string, more?: Fields): Fields => take(semaphore, { op: 'SF$SEND', ...more });
export const suspend = (task: string, more?: Fields): Fields => ({ op: 'TS$SUSP', task, ...more });
export const resume = (task: string, more?: Fields): Fields => ({ op: 'TS$RESM', task, ...more });
export const sleep = (ticks: number, more?: Fields): Fields => ({ op: 'TS$DLAY', ticks, ...more });

/** Semaphores by their counts, and tasks by their programs. */
export function design(
  counts: Record<string, number>,
  programs: Record<string, Fields[] | null>,
  more?: Fields,
): Fields {
  return {
    semaphores: Object.entries(counts).map(([name, count]) => ({ name, count })),
    tasks: Object.entries(programs).map(([name, program]) => ({ name, program })),
    ...more,
  };
}

/** Unless they are `ordered`, they can all hold their first fork. */
export function philosophers(count: number, ordered: boolean): Fields {
  const seats = Array.from({ length: count }, (_, seat) => seat);
  const program = (seat: number): Fields[] => {
    const forks = [`f${seat}`, `f${(seat + 1) % count}`];
    const [first, second] = ordered && seat === count - 1 ? forks.reverse() : forks;
    return [take(first), take(second), give(second, { inside: second }), give(first, { inside: first })];
  };
  return design(
    Object.fromEntries(seats.map((seat) => [`f${seat}`, 1])),
    Object.fromEntries(seats.map((seat) => [`p${seat}`, program(seat)])),
  );
}

interface Sketch {
  readonly pieces: Fields[][];
  /** Where a progress mark goes, and which. */
  readonly mark: [number, boolean] | null;
  readonly priority: number;
  readonly naps: boolean;
}

/** Small designs that can be reduced, and mostly have few states. */
export function reducibleDesigns(): fc.Arbitrary<Fields> {
  const semaphore = fc.constantFrom('s', 't');
  const task = fc.constantFrom('a', 'b', 'c');
  const one = (fields: fc.Arbitrary<Fields>): fc.Arbitrary<Fields[]> => fields.map((each) => [each]);
  const skip = { on: { unavailable: 'top' } };
  const piece = fc.oneof(
    semaphore.map((name) => [take(name), give(name, { inside: name })]),
    semaphore.map((name) => [poll(name, skip), give(name, { reading: name })]),
    fc
      .constantFrom('st', 'ts')
      .map(([first, second]) => [take(first), take(second, { inside: first }), give(second), give(first)]),
    one(semaphore.map((name) => take(name))),
    { weight: 3, arbitrary: semaphore.map((name) => [poll(name, skip), resume('a'), give(name)]) },
    one(fc.record({ op: fc.constant('SF$INIT'), semaphore, count: fc.nat(1) })),
    one(fc.constantFrom(suspend('self'), sleep(1), sleep(2, { inside: 's' }), suspend('self', { inside: 't' }))),
    one(task.chain((name) => fc.constantFrom(resume(name), resume(name, { on: { state: 'top' } })))),
    one(fc.constantFrom('1 - v', 'v + 1', 'count(s)').map((to) => ({ op: 'set', variable: 'v', to }))),
    one(fc.constantFrom('v', 'waiting(a)', 'suspended(b)').map((that) => ({ op: 'test', that, on: { true: 'top' } }))),
    one(fc.constantFrom('v == 0', 'waiters(s) < 2').map((that) => ({ op: 'assert', that }))),
    fc.constantFrom('MB$RCIW', 'MB$RCNW').map((op) => [
      { op, mailbox: 'm' },
      { op: 'MB$SEND', mailbox: 'm' },
    ]),
    fc.constant(['IT$CNIW', 'IT$ENAB', 'IT$TSIW', 'IT$ACKN', 'IT$DCON'].map((op) => ({ op, exchange: 'x' }))),
  );
  const mark = fc.option(fc.tuple(fc.nat(3), fc.boolean()), { freq: 2 });
  const pieces = fc.array(piece, { minLength: 1, maxLength: 2 });
  const sketch = fc.record({ pieces, mark, priority: fc.nat(1), naps: fc.boolean() });
  const toTask = ({ pieces, mark, priority, naps }: Sketch, index: number): Fields => ({
    name: 'abc'[index],
    priority,
    program: [...pieces.flat(), ...(naps && index === 0 ? [suspend('a')] : [])].map((fields: Fields, at: number) => ({
      ...fields,
      ...(at === 0 && { label: 'top' }),
      ...(at === mark?.[0] && { progress: mark[1] }),
      ...(fields.task === 'self' && { task: 'abc'[index] }),
    })),
  });
  return fc.record({
    priorities: fc.constant(2),
    table: fc.constantFrom([0, 1], [1, 0, 0]),
    tasks: fc.array(sketch, { minLength: 3, maxLength: 3 }).map((sketches) => sketches.map(toTask)),
    semaphores: fc.constantFrom(1, 1, 0, 2).map((count) => [
      { name: 's', count },
      { name: 't', count: 1 },
    ]),
    segments: fc.constant([{ name: 'g' }]),
    mailboxes: fc.constant([{ name: 'm', segments: ['g'] }]),
    exchanges: fc.nat(1).map((signalsAfterBrake) => [{ name: 'x', size: 2, low: 1, high: 1, signalsAfterBrake }]),
    variables: fc.constant([{ name: 'v', max: 1 }]),
    invariants: fc.constantFrom([], ['count(s) + count(t) > 0 or not suspended(a)']),
  });
}

/** Throws unless both searches give the same verdicts, and all that either finds shows again. Gives the kinds found. */
export async function compareSearches(written: Fields): Promise<string[] | undefined> {
  const full = await exploreDesign(written, 1500, false);
  if (!full.complete) return undefined;
  const reduced = await exploreDesign(written, undefined, true);
  deepStrictEqual(reduced.properties, full.properties.slice(0, reduced.properties.length));
  deepStrictEqual(reduced.ok, full.ok);
  const cutShort = await exploreDesign(written, Math.ceil(full.states / 2), false);
  for (const finding of [...full.findings, ...reduced.findings, ...cutShort.findings]) {
    deepStrictEqual(Object.keys(showsAgain(finding, parseSystem(written).design)), ['shown'], finding.message);
  }
  return reduced.reduced ? reduced.findings.map(({ kind }: Finding) => kind) : undefined;
}
