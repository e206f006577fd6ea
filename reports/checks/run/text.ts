import { describeWait } from '../../../model/vocabulary/index.js';
import type { SerbusResult } from '../../../properties/checks/nice/result.js';
import type { Ending, RunResult, StackUse, TaskUse, Usage } from '../../../properties/checks/run/result.js';
import { counted, grouped } from '../../text/numbers.js';
import { alignFigures, formatTable, printable } from '../../text/plain.js';
import { describeProblem, describeRaces, describeWarning } from './problems.js';

const ENDINGS: Record<Ending, string> = {
  ticks: 'Ran',
  finished: 'No task can run again after',
  halted: 'The program halted the CPU after',
  'timer-stopped': 'The program stopped the timer after',
  stopped: 'Stopped after',
  problem: 'Ran',
};

export function formatRun(result: RunResult): string {
  const { ending, ticks, seconds, instructions, usage, warnings = [] } = result;
  const lines = [
    `${ENDINGS[ending]} ${counted(ticks, 'tick')} (${seconds.toFixed(3)} s, ${counted(instructions, 'instruction')}).`,
    ...(usage ? ['', usageTable(usage, result), ''] : []),
    ...warnings.flatMap(describeWarning),
    ...formatVerdict(result),
  ];
  return lines.map(printable).join('\n');
}

/** The last lines of the account, not yet made `printable`. */
export function formatVerdict(result: RunResult): string[] {
  const { problem, races = [] } = result;
  if (problem === undefined) return [verdict(result)];
  if (problem.kind === 'data-race') return describeRaces(races, problem);
  return [...describeProblem(problem), ...(races.length > 0 ? ['', ...describeRaces(races)] : [])];
}

function verdict({ usage, ending, races, warnings = [] }: RunResult): string {
  if (usage === undefined) return 'UNCHECKED: this run was not compared with the model.';
  const events = `${counted(usage.calls, 'call')}, ${counted(usage.signals, 'signal')} and every tick`;
  const overlaps =
    usage.overlaps > 0 ? ` Interrupts overlapped calls or each other ${counted(usage.overlaps, 'time')}.` : '';
  const raceFree = races ? ' No data race is in the code that ran.' : '';
  const caveat = warnings.length > 0 ? ` The run gave ${counted(warnings.length, 'warning')}.` : '';
  return `${ending === 'stopped' ? 'INTERRUPTED' : 'PASS'}: ${events} agree with the model.${overlaps}${raceFree}${caveat}`;
}

function usageTable({ tasks, cycles, systemStack }: Usage, run: RunResult): string {
  const share = (part: number): string => `${((100 * part) / Math.max(run.cycles, 1)).toFixed(2)}%`;
  const ms = (part: number): string => grouped((1000 * run.seconds * part) / Math.max(run.cycles, 1));
  const stack = ({ used, size }: StackUse): string => `${used} of ${size}`;
  const rows = [
    ['task', 'CPU', 'stack bytes', 'calls', 'waits', 'waited ms', 'longest ms', 'at the end'],
    ...tasks.map((task: TaskUse): string[] => [
      task.name,
      share(task.cycles),
      stack(task.stack),
      grouped(task.calls),
      grouped(task.waits),
      ms(task.waitCycles),
      ms(task.longestWaitCycles),
      describeEnd(task),
    ]),
    ['(nucleus)', share(cycles.nucleus), stack(systemStack)],
    ['(IT routines)', share(cycles.routines)],
    ['(idle)', share(cycles.idle)],
  ];
  const holdsFigures = (column: number): boolean => column > 0 && column < rows[0].length - 1;
  return formatTable(alignFigures(rows, holdsFigures), '');
}

function describeEnd({ suspended, wait }: TaskUse): string {
  return [suspended && 'suspended', wait && describeWait(wait)].filter(Boolean).join(', ') || 'ready';
}

export function formatSerbus({ ok, seconds, frames, lost, corrupted, repeated, stations }: SerbusResult): string {
  const noise = `${grouped(lost)} lost, ${grouped(corrupted)} corrupted, ${grouped(repeated)} repeated`;
  const problems = stations.flatMap(({ run }, station) => (run.ok ? [] : [`Station ${station}: ${formatRun(run)}`]));
  return [
    `${counted(stations.length, 'board')} sent ${counted(frames, 'frame')} in ${seconds.toFixed(3)} s: ${noise}.`,
    ...(ok ? ["PASS: every board's calls and interrupts agree with the model of the nucleus."] : problems),
  ].join('\n');
}
