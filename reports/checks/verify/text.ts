import { createColors } from 'picocolors';
import { describeRules, rulesOf } from '../../../model/vocabulary/index.js';
import type { Limits, Progress } from '../../../properties/checks/verify/progress.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { formatCounterexample } from '../../text/failure.js';
import { compact, counted, grouped, percent } from '../../text/numbers.js';
import { formatTable, printable } from '../../text/plain.js';
import type { Measure, Miss } from '../findings.js';
import { describeLacks, formatExplanation, formatInference } from '../rules/text.js';
import { furtherSearch, verifyCheck, verifyMeasures } from './findings.js';

const MISSES_NAMED: number = 2;
const LEFT_TO_RACES: string =
  'A few branches of the nucleus need an interrupt inside a call, so verify alone never reaches them all.\n' +
  'termes races takes those, and termes report then counts both.';

export function formatVerify(result: VerifyResult, report: string | undefined, color: boolean): string {
  const verdict = formatVerdict(result, report, color);
  const { inferred, lacks, bounds } = result;
  const scope = inferred ? [formatInference(inferred)] : describeLacks({ lacks, interrupts: bounds.interrupts });
  return [...scope, verdict].join('\n\n');
}

function formatVerdict(result: VerifyResult, report: string | undefined, color: boolean): string {
  const { red, green, yellow, bold } = createColors(color);
  const { counterexample, seed, seconds, stoppedBy } = result;
  const took = `${grouped(seconds)} s`;
  const link = report === undefined ? [] : [`Report: ${printable(report)}`];
  if (counterexample) {
    const verdict = `${bold(red('FAULT'))} in ${printable(counterexample.failure.blamed.join(' and '))}`;
    const { counterexamples: all = [counterexample] } = result;
    const under = result.rules ? `, under ${describeRules(result.rules)}` : '';
    return [
      `${verdict}${under} (${whereFound(result)}, ${took})`,
      ...all.flatMap((each, index: number) => [
        ...(all.length > 1 ? [bold(`Fault ${index + 1} of ${all.length}`)] : []),
        formatCounterexample(each),
      ]),
      ...(result.counterexamples ? [furtherSearch(result)] : []),
      ...(result.explainedBy ? [formatExplanation(rulesOf(result), result.explainedBy)] : []),
      ...link,
    ].join('\n\n');
  }
  const finished = result.coverage.undecided ? yellow('INCOMPLETE') : green('PASS');
  const verdict = bold(stoppedBy === 'interrupt' ? yellow('INTERRUPTED') : finished);
  const summary = `${verdict} ${printable(verifyCheck(result).summary)} (seed ${seed}, ${took})`;
  const measures = verifyMeasures(result);
  const missesBranches = measures.some(({ key, missed }: Measure) => key === 'branches' && missed.length > 0);
  return [summary, formatTable(measures.map(measureRow)), ...(missesBranches ? [LEFT_TO_RACES] : []), ...link].join(
    '\n\n',
  );
}

function whereFound({ seed, runs, bounds, kept, inferred }: VerifyResult): string {
  if (bounds.file !== undefined) return `from ${printable(bounds.file)}`;
  if (runs === 0 && inferred?.unexplained) return kept > 0 ? 'found before the search' : 'found by a probe';
  return runs > 0 ? `seed ${seed}, found after ${counted(runs, 'scenario')}` : 'a kept failure still fails';
}

function measureRow({ title, reached, total, missed }: Measure): string[] {
  const names = missed.slice(0, MISSES_NAMED).map(({ name }: Miss) => name);
  const more = missed.length > names.length ? `; ${missed.length - names.length} more` : '';
  return [
    title,
    `${reached}/${total}`,
    percent(reached, total),
    missed.length > 0 ? `not reached: ${names.join('; ')}${more}` : '',
  ];
}

/** `start` is where this command began, `seconds` ago. */
export function formatProgress(now: Progress, start: Progress, limits: Limits, seconds: number): string {
  const reached = now.growth.at(-1)?.transitions ?? 0;
  return [
    `${Math.floor(seconds)}${limits.seconds ? `/${limits.seconds}` : ''} s`,
    `${grouped(now.runs)}${limits.runs ? `/${grouped(limits.runs)}` : ''} scenarios`,
    `${compact(now.steps)} steps (${compact(Math.round((now.steps - start.steps) / seconds))}/s)`,
    `${reached}/${Object.keys(now.coverage.model.transitions).length} transitions`,
  ].join(', ');
}
