import { createColors } from 'picocolors';
import {
  type ExecutedLine,
  formatInterrupt,
  formatPosition,
  formatStep,
  type Injection,
  type Race,
  type Step,
} from '../../../model/vocabulary/index.js';
import type {
  OrderMismatch,
  RaceCounterexample,
  RaceFailure,
  RaceReplay,
  RaceRun,
  RacesResult,
} from '../../../properties/checks/races/result.js';
import { formatFailure, formatRules, formatSteps, formatSystem } from '../../text/failure.js';
import { counted, grouped, percent } from '../../text/numbers.js';
import { formatTable, printable } from '../../text/plain.js';
import { describeLine } from '../listing.js';

const MISSES_NAMED: number = 8;
const OBJECTIONS_SHOWN: number = 8;
const TERMS: string =
  'An injection is one run of a step with interrupts raised inside it. A serial order takes the same events one at a time.';

export function formatRaces(result: RacesResult, color: boolean): string {
  const { red, green, yellow, bold } = createColors(color);
  const { counterexample, injections, seed, seconds } = result;
  const run = `seed ${seed}, ${grouped(seconds)} s`;
  if (counterexample) {
    const how = result.scenarios > 0 ? `found after ${counted(injections, 'injection')}` : 'a kept race still fails';
    const what = counterexample.race ? 'RACE' : 'FAULT';
    return `${bold(red(what))} in the nucleus (${how}, ${run})\n\n${formatRaceCounterexample(counterexample)}`;
  }
  const serial = `${counted(injections, 'injection')}, each with the outcome of a serial order`;
  const verdict = result.complete ? green('PASS') : yellow('INTERRUPTED');
  const headline = result.ok
    ? `${bold(verdict)} ${serial}`
    : `${bold(red('FAIL'))} interrupts were off too long; ${serial}`;
  return `${headline} (${run})\n\n${formatTable(figureRows(result))}\n\n${TERMS}`;
}

function figureRows(result: RacesResult): string[][] {
  const { instructions, shapes, maxInterruptsOff, interruptsOff, states, scenarios, heldOff } = result;
  const { carries = 0, crowds = 0, most } = result;
  const { hit, interruptible, total, missed } = instructions;
  const lines = [...new Set(missed.map((line: ExecutedLine) => formatPosition(line)))];
  const more = lines.length > MISSES_NAMED ? ` and ${lines.length - MISSES_NAMED} more` : '';
  const from = interruptsOff.from ? `, from ${formatPosition(interruptsOff.from)}` : '';
  return [
    [
      'Interruptible instructions hit',
      `${hit}/${interruptible}, ${percent(hit, interruptible)} (of ${grouped(total)} in all)`,
    ],
    ...(lines.length > 0 ? [['Not hit', lines.slice(0, MISSES_NAMED).join(', ') + more]] : []),
    [
      'Injections',
      Object.entries(shapes)
        .map(([shape, count]: [string, number]) => `${grouped(count)} ${shape}`)
        .join(', '),
    ],
    ['Raised with interrupts off', `${grouped(heldOff)} of those`],
    ['Steps interrupted', `${grouped(states)}, from ${counted(scenarios, 'scenario')}`],
    ...(most
      ? [
          [
            'Among the scenarios',
            `${grouped(carries)} where a counter carries or wraps, ${grouped(crowds)} with many tasks`,
          ],
          [
            'Largest tried',
            `${counted(most.tasks, 'task')}, ${most.classes} classes, ${counted(most.signals, 'signal')} by one routine`,
          ],
        ]
      : []),
    ['Longest with interrupts off', `${grouped(maxInterruptsOff)} T-states${from} (limit ${interruptsOff.limit})`],
  ];
}

function formatRaceCounterexample(counterexample: RaceCounterexample): string {
  const { steps, shrunkFrom, file, replay } = counterexample;
  const shrunk = shrunkFrom > steps.length ? `, shrunk from ${shrunkFrom}` : '';
  return [
    ...(counterexample.explanation ? [printable(counterexample.explanation.sentence)] : []),
    ...(steps.length > 0 ? [`${counted(steps.length, 'step')}${shrunk}, with the results that the nucleus gave:`] : []),
    ...runParts(counterexample),
    ...(file ? [printable(`Saved as ${file}\nReplay with: ${replay}`)] : []),
  ].join('\n\n');
}

export function formatRaceReplay(result: RaceReplay, description?: string): string {
  return [...(description ? [printable(description.trim())] : []), ...runParts(result), replayVerdict(result)].join(
    '\n\n',
  );
}

function replayVerdict({ ok, race, asWritten, injections, complete }: RaceReplay): string {
  if (race === undefined) return 'FAIL  The nucleus fails with no interrupt inside a step.';
  if (asWritten === 'failed') return 'FAIL  The race is there, as written.';
  const written = {
    held: 'The interrupts do no harm where the file has them. ',
    moved: `Step ${race.step} no longer passes the lines that the file names. `,
    none: '',
  }[asWritten ?? 'none'];
  if (!ok) return `FAIL  ${written}A search of step ${race.step} found the race above.`;
  const where = complete ? 'at every boundary' : 'at a sample of the boundaries';
  return `PASS  ${written}Raised ${where} of step ${race.step} (${counted(injections, 'placement')}), they always gave the outcome of a serial order.`;
}

function runParts(run: RaceRun): string[] {
  const { system, race, failure } = run;
  const steps = run.steps.slice(0, failure?.step);
  return [
    formatSystem(system, run.environment),
    ...(steps.length > 0 ? [formatSteps({ ...run, steps, marked: race?.step ?? failure?.step })] : []),
    ...(race ? [`Inside step ${race.step}:\n${formatTable(race.injections.map(injectionRow))}`] : []),
    ...(failure ? [formatRaceFailure(failure), ...formatRules(run)] : []),
  ];
}

function injectionRow({ interrupt, before }: Injection): string[] {
  if (before === undefined) return [formatInterrupt(interrupt)];
  const { pass = 1, text = '' } = before;
  return [formatInterrupt(interrupt), `before ${formatPosition(before)}${pass > 1 ? `, pass ${pass}` : ''}`, text];
}

function formatRaceFailure(failure: RaceFailure): string {
  const { objections } = failure;
  if (objections.length === 0) return formatFailure(failure);
  const rows = objections.map(({ order, path, model, nucleus }: OrderMismatch) => [order, path, model, nucleus]);
  const hidden = rows.splice(OBJECTIONS_SHOWN).length;
  const table = [['order', 'differs in', 'model', 'nucleus'], ...rows, ...(hidden > 0 ? [['...']] : [])];
  return `${formatFailure(failure)}\n${formatTable(table)}`;
}

export function describeRace({ step, injections }: Race, steps: readonly Step[]): string {
  const arrivals = injections.map(
    ({ interrupt, before }) =>
      `${formatInterrupt(interrupt)} arrives before ${before ? describeLine({ text: '', ...before }) : 'any instruction'}`,
  );
  return `Inside step ${step}, ${formatStep(steps[step - 1])}: ${arrivals.join(', then ')}.`;
}
