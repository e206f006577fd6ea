import {
  CALL_NAMES,
  type CallName,
  type Chart,
  describeRules,
  labelledStep,
  MAX_TASKS,
  type ModelCoverage,
  nameRules,
  needsStrictPriority,
  RESTRICTED_TASKS,
} from '../../../model/vocabulary/index.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import type { Counterexample, Failure } from '../../../properties/harness/lockstep/result.js';
import { formatRules } from '../../text/failure.js';
import { counted, grouped } from '../../text/numbers.js';
import { listed } from '../../text/plain.js';
import { type Check, type Measure, measureOf } from '../findings.js';
import { nucleusMeasures } from '../listing.js';

const MOST_STEPS_LISTED = 40;

export function verifyCheck(result: VerifyResult): Check {
  const { runs, steps, seconds, kernels, stoppedBy, counterexample, bounds, rules } = result;
  const { undecided } = result.coverage;
  const under = rules ? `, under ${describeRules(rules)}` : '';
  const common = { command: bounds.file === undefined ? 'verify' : 'shrink', seconds };
  if (counterexample) {
    const { counterexamples: all = [counterexample] } = result;
    const more = all.length > 1 ? ` That is the first of ${all.length} faults.` : '';
    const summary = `${headlineOf(counterexample).slice(0, -1)}${under}.${more}`;
    const headed = (each: Counterexample, index: number): string =>
      `Fault ${index + 1}: ${headlineOf(each)}\n${describeCounterexample(each)}`;
    const detail = all.length > 1 ? all.map(headed).join('\n\n') : describeCounterexample(counterexample);
    return { ...common, outcome: 'fault', summary, detail, section: 'counterexample' };
  }
  const names = listed(kernels);
  const open = undecided
    ? ` No verdict was reached on ${grouped(undecided)} of them, as the rules allowed too many states.`
    : '';
  const summary = `The ${names} agreed on ${counted(steps, 'step')} in ${counted(runs, 'scenario')}${under}.${open}`;
  return {
    ...common,
    outcome: stoppedBy === 'interrupt' || undecided ? 'incomplete' : 'held',
    summary,
    section: hasSearched({ runs, bounds }) ? 'machines' : 'overview',
  };
}

/** A result of the first release has no sentence of its own. */
export function headlineOf({ explanation, failure }: Counterexample): string {
  return explanation?.sentence ?? `${placeOf(failure)}, ${failure.message}.`;
}

/** How far `--keep-going` went. */
export function furtherSearch({ counterexamples = [], keptGoing }: VerifyResult): string {
  if (keptGoing === undefined)
    return 'No further faults were looked for, as this one is not that of a single scenario.';
  const ends = {
    runs: '',
    time: ', until the time was up',
    interrupt: ', until it was interrupted',
    faults: ', until there were too many failures to go round',
  };
  const found = counted(counterexamples.length, 'different fault');
  return `The search found ${found} in ${counted(keptGoing.runs, 'scenario')}${ends[keptGoing.stoppedBy]}. It left out the steps that a known fault bears on, so verify again once you have mended what it found.`;
}

/** An adapter that gave no trace failed at no one step. */
function placeOf({ kind, step }: Failure): string {
  if (['crash', 'hang', 'protocol'].includes(kind)) return 'On the counterexample';
  return step === 0 ? 'At boot' : `At step ${grouped(step)} of the counterexample`;
}

function describeCounterexample(counterexample: Counterexample): string {
  const { steps, failure, replay } = counterexample;
  const { difference, stderr } = failure;
  return [
    ...steps
      .map((step, index) => `${index + 1}. ${labelledStep(step)}`)
      .slice(0, failure.step)
      .slice(-MOST_STEPS_LISTED),
    ...(difference?.values ?? []).map(({ kernel, value }) => `${kernel}: ${difference?.path} = ${value}`),
    ...(stderr ? [`Standard error: ${stderr}`] : []),
    ...formatRules(counterexample),
    ...(replay ? [`Replay: ${replay}`] : []),
  ].join('\n');
}

/** What bounded the run, as a term and its value. */
export function verifyBounds(
  { seed, bounds, stoppedBy, invariants, kept, kernels, rules, inferred }: VerifyResult,
  editedSources: readonly string[],
): [string, string][] {
  const limits = [bounds.runs && counted(bounds.runs, 'scenario'), bounds.seconds && `${bounds.seconds} s`].filter(
    Boolean,
  );
  const stops = { time: 'the time limit', fault: 'the first fault', interrupt: 'an interrupt' };
  const searched = bounds.file === undefined;
  const entries: [string, string | false][] = [
    ['Kernels', kernels.join(', ')],
    ['Rules', rules ? nameRules(rules) : false],
    ['Rules inferred from', inferred ? counted(inferred.probes, 'probe') : false],
    ['Scenario', bounds.file ?? false],
    ['Seed', searched && String(seed)],
    ['Limit', limits.length > 0 && limits.join(' or ')],
    ['Stopped by', searched && stoppedBy !== 'runs' && stops[stoppedBy]],
    [
      'Systems',
      searched &&
        (bounds.system
          ? `one, of ${counted(bounds.system.tasks.length, 'task')}`
          : `random, of up to ${rules && needsStrictPriority(rules) ? RESTRICTED_TASKS : MAX_TASKS} tasks`),
    ],
    ['Calls', bounds.calls ? `${bounds.calls.length} of ${CALL_NAMES.length}` : `all ${CALL_NAMES.length}`],
    ['Sends from interrupts', bounds.interrupts === false && 'none, as the kernel has none'],
    ['Compared', invariants.length > 0 ? `states, with ${invariants.length} invariants` : 'observations only'],
    ['Kept failures run first', kept > 0 && grouped(kept)],
    ['Nucleus differs from ours in', editedSources.length > 0 && editedSources.join(', ')],
  ];
  return entries.filter((entry): entry is [string, string] => entry[1] !== false);
}

/** False after `shrink`, or when a kept failure still fails. Only a search has coverage to report. */
export function hasSearched({ runs, bounds }: Pick<VerifyResult, 'runs' | 'bounds'>): boolean {
  return runs > 0 && bounds.file === undefined;
}

export function verifyMeasures(result: VerifyResult): Measure[] {
  if (!hasSearched(result)) return [];
  const { model, calls, sometimes, nucleus } = result.coverage;
  const statuses = callsMade(result).flatMap((call) =>
    Object.entries(calls[call]).map(([status, hits]) => ({ name: `${call} gives ${status}`, hits })),
  );
  return [
    ...machineMeasures(model),
    measureOf({ key: 'statuses', title: 'Call statuses', section: 'calls' }, statuses),
    sometimesMeasure(sometimes),
    ...(nucleus ? nucleusMeasures(nucleus) : []),
  ];
}

export function machineMeasures({ states, transitions }: ModelCoverage): Measure[] {
  return [
    measureOf({ key: 'states', title: 'States', section: 'machines' }, machineItems(states)),
    measureOf({ key: 'transitions', title: 'Transitions', section: 'machines' }, machineItems(transitions)),
  ];
}

export function sometimesMeasure(counts: Readonly<Record<string, number>>): Measure {
  const situations = Object.entries(counts).map(([name, hits]) => ({ name, hits }));
  return measureOf({ key: 'sometimes', title: 'Rare situations', section: 'sometimes' }, situations);
}

export function callsMade({ bounds }: VerifyResult): readonly CallName[] {
  return bounds.calls ?? CALL_NAMES;
}

/** False if the states or transitions that were counted are not those of these charts. */
export function isCoverageOf(charts: readonly Chart[], coverage: ModelCoverage): boolean {
  return (['states', 'transitions'] as const).every((kind) => {
    const ids = new Set(charts.flatMap((chart) => chart[kind].map(({ id }) => id)));
    const countedIds = Object.keys(coverage[kind]);
    return countedIds.length === ids.size && countedIds.every((id) => ids.has(id));
  });
}

/** Under chosen rules only what the calls can reach is counted, and so the counts may be of a part of the charts. */
export function isCoverageWithin(charts: readonly Chart[], coverage: ModelCoverage): boolean {
  return isCoverageOf(countedPart(charts, coverage), coverage);
}

export function countedPart(charts: readonly Chart[], { states, transitions }: ModelCoverage): Chart[] {
  return charts.map((chart) => ({
    ...chart,
    states: chart.states.filter(({ id }) => id in states),
    transitions: chart.transitions.filter(({ id }) => id in transitions),
  }));
}

export function machineOf(id: string): string {
  return id.split(/[.:]/)[0];
}

function machineItems(hits: ModelCoverage['states']): { name: string; anchor: string; hits: number }[] {
  return Object.entries(hits).map(([name, count]) => ({ name, anchor: `machine-${machineOf(name)}`, hits: count }));
}
