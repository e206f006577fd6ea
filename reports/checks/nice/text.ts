import { nucleusCoverageRatios } from '../../../model/vocabulary/index.js';
import type { NiceCounterexample, NiceResult } from '../../../properties/checks/nice/result.js';
import { counted, grouped } from '../../text/numbers.js';
import { formatTable, printable } from '../../text/plain.js';

export function formatNice(result: NiceResult): string {
  const { seed, runs, machineRuns, sends, frames, properties, counterexample } = result;
  if (counterexample) return printable(formatFault(counterexample));
  const missed = Object.entries({ ...result.coverage.transitions, ...result.sometimes }).filter(([, hits]) => !hits);
  return [
    `With seed ${seed}, ${counted(machineRuns, 'trial')} ran on NICE's statechart alone, and ${grouped(runs)} ran on boards, with ${counted(sends, 'send')} and ${counted(frames, 'frame')}.`,
    '',
    formatTable(coverageRows(result)),
    ...missed.map(([name]): string => `  not reached: ${name}`),
    '',
    'PASS: these properties held in every trial.',
    ...properties.map((property: string): string => `  ${property}`),
  ].join('\n');
}

function coverageRows({ coverage, sometimes, listing }: NiceResult): string[][] {
  const reached = (hits: Readonly<Record<string, number>>): { covered: number; total: number } => ({
    covered: Object.values(hits).filter((count: number): boolean => count > 0).length,
    total: Object.keys(hits).length,
  });
  const ratios = {
    transitions: reached(coverage.transitions),
    situations: reached(sometimes),
    ...nucleusCoverageRatios(listing),
  };
  return Object.entries(ratios).map(([name, { covered, total }]): string[] => [name, `${covered} of ${total}`]);
}

function formatFault({ subject, violations, story, replay }: NiceCounterexample): string {
  return [
    ...story.map((line: string): string => `  ${line}`),
    '',
    `FAIL, ${subject === 'boards' ? 'on boards' : "in NICE's statechart alone"}:`,
    ...violations.map(({ property, detail }): string => `  ${property}: ${detail}`),
    ...(replay ? [`To see it again, run: ${replay}`] : []),
  ].join('\n');
}
