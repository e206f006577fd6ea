import { formatPosition } from '../../../model/vocabulary/index.js';
import type {
  Bound,
  FreeRun,
  Losses,
  Proven,
  Spread,
  TimeChainCost,
  Timing,
  TimingFailure,
  TimingResult,
  WorstCase,
} from '../../../properties/checks/timing/result.js';
import { counted, grouped } from '../../text/numbers.js';
import { alignFigures, formatTable, printable } from '../../text/plain.js';
import {
  caveats,
  formulaRows,
  isOver,
  PATH_TITLES,
  type PathName,
  pathRows,
  provenCell,
  type Row,
  reasons,
} from './proven.js';

export function formatTiming(result: TimingResult): string {
  const { modules, codeBytes, calls, tick, latency, interruptsOff, worstCases, timeChains, freeRuns, storm } = result;
  const counts = result.taskCounts.map((count: number): string => `${count} tasks`);
  return [
    'Times are T-states in the nucleus; 3,072 make a millisecond. The first tables are observed in runs, not proven.',
    table(
      ['Size', 'bytes'],
      [...modules.map(({ file, bytes }) => [file, grouped(bytes)]), ['total', grouped(codeBytes)]],
    ),
    table(
      ['Best - worst', ...counts],
      [
        ...Object.entries(calls).map(([name, timing]: [string, Timing]): Row => timingRow(name, timing)),
        timingRow('tick', tick),
        timingRow('interrupt to task', latency),
        ['interrupts off', ...interruptsOff.map(grouped)],
      ],
    ),
    table(
      ['Built worst cases', ...counts],
      worstCases.map(({ name, states }: WorstCase): Row => [name, ...states.map(grouped)]),
    ),
    table(['TS$DLAY among 254 sleepers', 'mean', 'worst'], timeChains.map(chainRow)),
    table(
      ['Timer free-running at 10 ms, 255 tasks', 'busy for', 'ticks lost', 'signals lost'],
      freeRuns.map((run: FreeRun): Row => [run.name, grouped(run.longestBusy), ...losses(run)]),
    ),
    table(
      ['Interrupt storm', 'task stack', 'system stack', 'ticks lost', 'signals lost'],
      [['bytes used', `${storm.taskStack} of ${storm.stackReserve}`, grouped(storm.systemStack), ...losses(storm)]],
    ),
    ...(result.proven ? formatProven(result, result.proven) : []),
    table(['Bounds', 'measured', 'proven', 'limit', ''], result.bounds.map(boundRow)),
    printable(verdict(result)),
  ].join('\n\n');
}

export function formatTimingFailure({ fault, faults, paths }: TimingFailure): string {
  return [...(faults.length === 0 ? [] : formatPaths(paths)), printable([`FAIL: ${fault}`, ...faults].join('\n'))].join(
    '\n\n',
  );
}

function formatProven(result: TimingResult, proven: Proven): string[] {
  const [heading, ...rows] = formulaRows(result, proven);
  return [
    "The next figures are proven for every path, if the annotations are true. Wboot and users' routines are left out.",
    table(heading, rows),
    ...formatPaths(proven.paths),
  ];
}

function formatPaths(paths: Proven['paths']): string[] {
  return Object.entries(PATH_TITLES).map(([name, [title, unit]]): string => {
    const rows = pathRows(paths[name as PathName]);
    const lines = rows.length === 0 ? '' : formatTable(alignFigures(rows, (column: number): boolean => column === 2));
    return `${title}, with the ${unit} so far\n${lines}`;
  });
}

function table(heading: Row, rows: readonly Row[]): string {
  const all = [heading, ...rows.map(([name, ...figures]: Row): Row => [`  ${name}`, ...figures])];
  const holdsFigures = (column: number): boolean => column > 0;
  return formatTable(alignFigures(all, holdsFigures), '');
}

function timingRow(name: string, { byTasks }: Timing): Row {
  const spread = ({ best, worst }: Spread): string =>
    best === worst ? grouped(best) : `${grouped(best)} - ${grouped(worst)}`;
  return [name, ...byTasks.map(spread)];
}

function chainRow({ timeChains, mean, worst }: TimeChainCost): Row {
  return [counted(timeChains, 'time chain'), grouped(mean), grouped(worst)];
}

function losses({ ticks, ticksLost, signals, signalsLost }: Losses): Row {
  return [`${grouped(ticksLost)} of ${grouped(ticks)}`, `${grouped(signalsLost)} of ${grouped(signals)}`];
}

function boundRow(bound: Bound): Row {
  const { name, unit, measured, limit } = bound;
  const held = bound.proven === null ? '' : 'ok';
  return [`${name} (${unit})`, grouped(measured), provenCell(bound), grouped(limit), isOver(bound) ? 'OVER' : held];
}

function verdict(result: TimingResult): string {
  const { ok, maxInterruptsOffAt: at, proven } = result;
  const notes = [
    ...(at ? [`The longest stretch observed with interrupts off begins at ${formatPosition(at)}.`] : []),
    ...(proven
      ? [`${counted(proven.clobbers, 'routine')} change no more than their Clobbers comments say.`, ...caveats(proven)]
      : []),
  ];
  const pass = proven?.unproven.length ? 'PASS, on observed figures where there is no bound' : 'PASS';
  return [...notes, ok ? pass : `FAIL: ${reasons(result).join('\n      ')}`].join('\n');
}
