import { createColors } from 'picocolors';
import type { ExploreResult, Finding, Progress, SystemResult } from '../../../properties/checks/explore/result.js';
import { formatFailure, formatRules, formatSteps, formatSystem } from '../../text/failure.js';
import { counted, grouped } from '../../text/numbers.js';
import { formatTable, printable } from '../../text/plain.js';

const VERDICTS = {
  holds: 'holds',
  broken: 'BROKEN',
  noted: 'no (see note)',
  unsettled: 'not settled',
  vacuous: 'does not arise',
} as const;
/** A design's fault cannot be shrunk, and each step may matter. */
const MOST_ROWS: number = 120;
const LIMITS = { states: '--states', seconds: '--time', megabytes: '--memory' } as const;
const NARROWED: string =
  'All calls together give too many states, so only the parts above were explored. For the whole, give --time.';
const REDUCED: string =
  'The search was reduced, so the kernels ran each state with one order of the ready tasks. --no-reduce runs them all.';

export function formatProgress({ system, states, frontier, depth, statesPerSecond, toRun }: Progress): string {
  if (toRun > 0)
    return printable(`${counted(states, 'state')}, ${counted(toRun, 'transition')} still to run: ${system}`);
  const rate = `${grouped(Math.round(statesPerSecond))} a second`;
  return printable(
    `${counted(states, 'state')}, ${grouped(frontier)} still to visit, depth ${depth}, ${rate}: ${system}`,
  );
}

export function formatExplore(result: ExploreResult, color: boolean): string {
  const { systems, skipped } = result;
  const single = systems.length + skipped.length === 1;
  return [
    ...(single ? systems.flatMap(describeSystem) : [listSystems(result), formatProperties(systems)]),
    ...systems.flatMap(({ name, findings }) => findings.map((finding) => formatFinding(finding, name, single))),
    result.narrowed ? NARROWED : '',
    ...(result.notes ?? []),
    formatVerdict(result, single, color),
  ]
    .filter((part) => part !== '')
    .join('\n\n');
}

/** A saved fault of a design that has shown again. */
export function formatRecheck(finding: Finding): string {
  const verdict = `FAULT (${finding.kind})  The programs in the file make these steps, and have this fault.`;
  return [formatSystem(finding.scenario.system), formatFinding(finding, '', true), verdict].join('\n\n');
}

function describeSystem(result: SystemResult): string[] {
  const bounds = formatTable(result.bounds.map((sentence) => [sentence]));
  return [`${printable(result.name)}\n${formatSystem(result.system)}`, `Bounds\n${bounds}`, formatProperties([result])];
}

function listSystems({ systems, skipped }: ExploreResult): string {
  return formatTable([
    ['system', 'states', 'transitions', 'depth', 'seconds', ''],
    ...systems.map(({ name, states, transitions, depth, seconds, ok, complete }) => [
      name,
      ...[states, transitions, depth, seconds].map(grouped),
      ok ? (complete ? 'complete' : 'cut short') : 'FAULT',
    ]),
    ...skipped.map((name) => [name, '', '', '', '', 'not run']),
  ]);
}

/** Over several systems, the worst verdict on each property. */
function formatProperties(systems: readonly SystemResult[]): string {
  const all = systems.flatMap(({ properties }) => properties);
  const rows = [...new Set(all.map(({ name }) => name))].map((name) => {
    const verdicts = all.filter((property) => property.name === name).map(({ verdict }) => verdict);
    const worst = (['broken', 'noted', 'unsettled', 'holds'] as const).find((verdict) => verdicts.includes(verdict));
    return [VERDICTS[worst ?? 'vacuous'], name];
  });
  return rows.length === 0 ? '' : `Properties\n${formatTable(rows)}`;
}

function formatFinding(finding: Finding, system: string, single: boolean): string {
  const { kind, fault, message, scenario, booted, loopFrom, failure, file, replay, statements } = finding;
  const { steps, trace = [] } = scenario;
  const title = `${fault ? 'Fault' : 'Note'} (${kind})${single ? '' : ` in ${system}`}${failure ? '' : `: ${message}`}`;
  const saved = file ? [printable(`Saved as ${file}\nReplay with: ${replay}`)] : [];
  if (!fault && !single) return [printable(title), ...saved].join('\n');
  const marked = loopFrom === undefined ? steps.length : loopFrom + 1;
  const endsInStatement = loopFrom === undefined && statements?.at(-1)?.after === steps.length;
  const table = {
    steps,
    trace,
    booted: booted ?? '',
    marked: endsInStatement ? undefined : marked,
    statements,
    most: MOST_ROWS,
  };
  return [
    printable(title),
    ...(single ? [] : [formatSystem(scenario.system)]),
    ...(steps.length > 0 || statements ? [formatSteps(table)] : []),
    ...(loopFrom === undefined ? [] : [`From step ${marked} to the end, the steps can repeat for ever.`]),
    ...(failure ? [formatFailure(failure), ...formatRules(finding)] : []),
    ...saved,
  ].join('\n');
}

function formatVerdict(result: ExploreResult, single: boolean, color: boolean): string {
  const { red, green, yellow, bold } = createColors(color);
  const { ok, complete, states, transitions, seconds, kernels, invariants, systems } = result;
  const size = `${counted(states, 'state')} and ${counted(transitions, 'transition')} in ${grouped(seconds)} s`;
  const last = systems.at(-1);
  const run = transitions - (last === undefined ? 0 : last.transitions - (last.transitionsRun ?? last.transitions));
  const which = run === transitions ? 'Each transition was' : `Of the transitions, ${grouped(run)} were`;
  const checked = [
    `${which} run on ${kernels.join(', ')} and checked against ${invariants.length} invariants.`,
    ...(last?.reduced ? [REDUCED] : []),
  ].join('\n');
  if (!ok) return `${bold(red('FAULT'))} ${size}${complete ? '' : '; the search is not complete'}.`;
  if (complete) {
    const bounds = single ? 'the bounds above' : "each system's bounds, which explore.json states";
    return `${bold(green('PASS'))} Complete within ${bounds}: ${size}.\n${checked}`;
  }
  const stop = last?.stoppedBy;
  const title = bold(yellow('INCOMPLETE'));
  if (stop === 'interrupt')
    return `${title} Interrupted after ${size}. This proves nothing about the rest.\n${checked}`;
  const option = LIMITS[stop === 'seconds' || stop === 'megabytes' ? stop : 'states'];
  return [
    `${title} Cut short by the ${option} limit after ${size}. This proves nothing about the rest.`,
    checked,
    `Raise ${option}, or explore less: see --help.`,
  ].join('\n');
}
