import { createColors } from 'picocolors';
import { formatPosition } from '../../../model/vocabulary/index.js';
import type {
  Change,
  Check,
  Kill,
  MechanicalResult,
  MutateResult,
  NamedResult,
  Verdict,
} from '../../../properties/checks/mutation/result.js';
import { counted, grouped, percent } from '../../text/numbers.js';
import { formatTable, printable } from '../../text/plain.js';

type Judged = MechanicalResult | NamedResult;

const CHECKS: readonly Check[] = ['verify', 'races', 'timing', 'prove'];
/** Up to this many mutants are shown one by one. */
const FEW: number = 3;

export function formatMutate(result: MutateResult, color: boolean): string {
  const { red, green, bold } = createColors(color);
  const { ok, named, mutants, survivors, unassembled, shortfalls, battery, seed, seconds } = result;
  const all = [...named, ...mutants];
  const body =
    all.length <= FEW
      ? all.map(formatMutant)
      : [formatNamed(named), formatMechanical(result), formatSurvivors(survivors)];
  return [
    formatBattery(battery),
    ...body,
    unassembled.length === 0 ? '' : `Not counted, as they do not assemble: ${unassembled.join(', ')}.`,
    [
      `${bold(ok ? green('PASS') : red('FAIL'))} ${tally(result)} (seed ${seed}, ${grouped(seconds)} s)`,
      ...shortfalls,
    ].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function formatChanges(changes: readonly Change[]): string {
  const lines = changes.flatMap((change: Change): string[] => [
    formatPosition(change),
    ...change.before.map((line: string): string => `- ${line}`),
    ...change.after.map((line: string): string => `+ ${line}`),
  ]);
  return lines.map((line: string): string => `  ${line}`).join('\n');
}

function formatBattery({ scenarios, steps, injections, timing }: MutateResult['battery']): string {
  const checks = [
    `${counted(scenarios, 'scenario')} (${counted(steps, 'step')})`,
    counted(injections, 'injection'),
    ...(timing ? ['timing'] : []),
  ];
  return `A mutant is the nucleus with one planted fault, and it is killed if a check fails on it.\nEach mutant faced what the unchanged nucleus had passed: ${checks.join(', ')}.`;
}

function tally({ named, killed, total, survivors, selection }: MutateResult): string {
  const chosen = selection === 'chosen';
  const share = chosen ? '' : `, ${percent(killed, total)}`;
  const parts = [
    ...(named.length > 0 ? [`${killsOf(named).length} of ${counted(named.length, 'named mutant')}`] : []),
    ...(total > 0 ? [`${grouped(killed)} of ${counted(total, 'mechanical mutant')}${share}`] : []),
  ];
  const recorded = survivors.filter(({ equivalent }: MechanicalResult) => equivalent).length;
  const excuse = chosen && recorded > 0 ? `; ${recorded} on record as equivalent` : '';
  return `killed ${parts.join(' and ') || 'nothing'}${excuse}`;
}

function formatMutant(mutant: Judged): string {
  const about =
    'changes' in mutant
      ? [mutant.description, `After ${mutant.project}: ${mutant.source}`, mutant.adapted]
      : [`${formatPosition(mutant)}  ${mutant.description}`, mutant.equivalent && `Equivalent: ${mutant.equivalent}`];
  const { kill } = mutant;
  const shrunk = kill?.shrunk === undefined ? '' : `, and shrunk to ${counted(kill.shrunk, 'step')}`;
  const fate = kill
    ? [`Killed by ${kill.by}${effort(kill) && ` after ${effort(kill)}`}${shrunk}:`, kill.message]
    : [survival(mutant)];
  const lines = [...about, ...fate].filter(Boolean).map((line?: string): string => printable(`  ${line}`));
  return [mutant.id, ...lines].join('\n');
}

function formatNamed(named: readonly NamedResult[]): string {
  if (named.length === 0) return '';
  const row = ({ id, project, kill, error, observed }: NamedResult): string[] => {
    if (kill === undefined) return [id, project, survival({ error })];
    const blind = kill.by === 'verify' ? 'missed' : '-';
    return [
      id,
      project,
      kill.by,
      effort(kill),
      String(kill.shrunk ?? '-'),
      observed === null ? blind : counted(observed, 'step'),
    ];
  };
  return formatTable(
    [['Named mutant', 'from', 'killed by', 'after', 'shrunk', 'by observations alone'], ...named.map(row)],
    '',
  );
}

function formatMechanical({ mutants, population, total }: MutateResult): string {
  if (total === 0) return '';
  const row = (check: Check): string[] => {
    const kills = killsOf(mutants).filter(({ by }: Kill): boolean => by === check);
    const after = spread(kills.map(({ steps, injections }: Kill) => steps ?? injections));
    const unit = check === 'verify' ? 'steps' : 'injections';
    return [
      `  by ${check}`,
      grouped(kills.length),
      after && `${after} ${unit}`,
      spread(kills.map(({ shrunk }: Kill) => shrunk)),
    ];
  };
  const heading = `Mechanical mutants, ${grouped(total)} of ${grouped(population)}`;
  return formatTable([[heading, 'killed', 'after (median / 90% / most)', 'shrunk'], ...CHECKS.map(row)], '');
}

/** Groups survivors by the reason that they share. Those with no reason come last. */
function formatSurvivors(survivors: readonly MechanicalResult[]): string {
  const heading = (mutant: MechanicalResult): string =>
    mutant.equivalent && !mutant.error ? `Equivalent: ${mutant.equivalent}` : survival(mutant);
  const explainedFirst = survivors.toSorted(
    (one: MechanicalResult, other: MechanicalResult) => Number(!one.equivalent) - Number(!other.equivalent),
  );
  const group = (title: string): string => {
    const members = survivors.filter((mutant: MechanicalResult): boolean => heading(mutant) === title);
    const rows = members.map((mutant: MechanicalResult) => [mutant.id, formatPosition(mutant), mutant.description]);
    return `${printable(title)}\n${formatTable(rows)}`;
  };
  const groups = [...new Set(explainedFirst.map(heading))].map(group);
  return groups.length === 0 ? '' : [`${counted(survivors.length, 'survivor')}:`, ...groups].join('\n');
}

function survival({ error }: Verdict): string {
  return error === undefined ? 'Survived.' : `Not judged, as the harness failed: ${error}`;
}

export function effort({ steps, injections }: Kill): string {
  if (steps !== undefined) return counted(steps, 'step');
  return injections === undefined ? '' : counted(injections, 'injection');
}

function killsOf(verdicts: readonly Verdict[]): Kill[] {
  return verdicts.flatMap(({ kill }: Verdict) => kill ?? []);
}

function spread(values: readonly (number | undefined)[]): string {
  const sorted = values
    .filter((value?: number) => value !== undefined)
    .sort((one: number, other: number) => one - other);
  const at = (share: number): string => grouped(sorted[Math.ceil(share * sorted.length) - 1]);
  return sorted.length === 0 ? '' : [0.5, 0.9, 1].map(at).join(' / ');
}
