// The proven bounds in rows and sentences, for the terminal and the page alike.

import { MAX_PRIORITIES } from '../../../model/vocabulary/index.js';
import type { Bound, Formula, PathLine, Proven, TimingResult } from '../../../properties/checks/timing/result.js';
import { grouped } from '../../text/numbers.js';

export type Row = readonly string[];
export type PathName = keyof Proven['paths'];

export const PATH_TITLES: Readonly<Record<PathName, readonly [title: string, unit: string]>> = {
  maxInterruptsOff: ['Worst path with interrupts off', 'T-states'],
  taskStack: ["What is on a task's stack at its deepest", 'bytes'],
  systemStack: ['What is on the system stack at its deepest', 'bytes'],
};

const NOT_PROVEN: string = 'not proven';

/** A longer path loses its middle. */
const PATH_LINES = 100;

export function isOver({ measured, proven, limit }: Bound): boolean {
  return Math.max(measured, proven ?? 0) > limit;
}

export function provenCell({ proven }: Bound): string {
  if (proven === undefined) return '';
  return proven === null ? NOT_PROVEN : grouped(proven);
}

/** The heading, then for each step its formula, and that beside the worst observed at the two numbers of classes. */
export function formulaRows(result: TimingResult, { formulas, tasks, classes }: Proven): Row[] {
  const { calls, tick, latency, manyClasses = {} } = result;
  const rows = Object.entries({ ...calls, tick, latency }).map(([name, { worst }]): Row => {
    const formula = formulas[name];
    const bound = (at: number): string =>
      formula ? grouped(formula.base + formula.perTask * tasks + formula.perClass * at) : '';
    const title = name === 'latency' ? 'interrupt to task' : name;
    const figures = [grouped(worst), bound(classes), grouped(manyClasses[name] ?? 0), bound(MAX_PRIORITIES)];
    return [title, formula ? formatFormula(formula) : NOT_PROVEN, ...figures];
  });
  const pair = (at: number): string[] => [`seen, c = ${at}`, 'proven'];
  return [[`With t = ${tasks}`, 'for t tasks, c classes', ...pair(classes), ...pair(MAX_PRIORITIES)], ...rows];
}

function formatFormula({ base, perTask, perClass }: Formula): string {
  const terms = [perTask && `${grouped(perTask)} t`, perClass && `${grouped(perClass)} c`, base && grouped(base)];
  return terms.filter(Boolean).join(' + ').replaceAll('+ -', '- ');
}

/** Each has the place, the instruction and the total so far. */
export function pathRows(path: readonly PathLine[]): Row[] {
  const rows = path.map(
    ({ file, line, text, total }: PathLine): Row => [
      file === undefined ? '' : `${file}:${line}`,
      text,
      total === undefined ? '' : grouped(total),
    ],
  );
  const omitted = rows.length - PATH_LINES;
  return omitted > 0 ? rows.toSpliced(PATH_LINES / 2, omitted, ['', `(${grouped(omitted)} more)`, '']) : rows;
}

/** What the proofs rest on, and what they leave out. */
export function caveats({ unannotated, unproven }: Proven): string[] {
  const lent = `No annotations in ${unannotated.join(', ')}. Ours were used where the code that they are about is unchanged; that they hold here is observed in this run, not proven.`;
  return [...(unannotated.length === 0 ? [] : [lent]), ...unproven];
}

/** Why a result is not ok, in sentences. */
export function reasons({ bounds, proven, freeRuns, storm }: TimingResult): string[] {
  const over = bounds
    .filter(({ measured, limit }: Bound): boolean => measured > limit)
    .map(({ name, unit, measured, limit }: Bound) => `${name}: ${grouped(measured)} ${unit}, above ${grouped(limit)}.`);
  const lost = [...freeRuns, storm].some(({ ticksLost, signalsLost }) => ticksLost !== 0 || signalsLost !== 0);
  return [...(proven?.faults ?? []), ...over, ...(lost ? ['A tick or a signal was lost.'] : [])];
}
