import { formatPosition } from '../../../model/vocabulary/index.js';
import type {
  Bound,
  FreeRun,
  Losses,
  Spread,
  TimeChainCost,
  Timing,
  TimingResult,
  WorstCase,
} from '../../../properties/checks/timing/result.js';
import { counted, grouped } from '../../text/numbers.js';
import { alignFigures, formatTable } from '../../text/plain.js';

type Row = readonly string[];

export function formatTiming(result: TimingResult): string {
  const { modules, codeBytes, calls, tick, latency, interruptsOff, worstCases, timeChains, freeRuns, storm } = result;
  const counts = result.taskCounts.map((count: number): string => `${count} tasks`);
  return [
    'All figures are observed, not proven. Times are T-states in the nucleus; 3,072 make a millisecond.',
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
    table(['Bounds', 'measured', 'limit', ''], result.bounds.map(boundRow)),
    verdict(result),
  ].join('\n\n');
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

function boundRow({ name, unit, measured, limit }: Bound): Row {
  return [`${name} (${unit})`, grouped(measured), grouped(limit), measured <= limit ? 'ok' : 'OVER'];
}

function verdict({ ok, maxInterruptsOffAt }: TimingResult): string {
  const where = maxInterruptsOffAt
    ? `The longest stretch with interrupts off begins at ${formatPosition(maxInterruptsOffAt)}.\n`
    : '';
  return where + (ok ? 'PASS' : 'FAIL: a bound is exceeded, or a tick or a signal was lost');
}
