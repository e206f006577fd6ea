import { describeWait } from '../../../model/vocabulary/index.js';
import type { SerbusResult } from '../../../properties/checks/nice/result.js';
import type {
  Ending,
  Place,
  Problem,
  RunResult,
  StackUse,
  TaskUse,
  Usage,
} from '../../../properties/checks/run/result.js';
import { counted, formatAddress, grouped } from '../../text/numbers.js';
import { alignFigures, formatTable, printable } from '../../text/plain.js';

const ENDINGS: Record<Ending, string> = {
  ticks: 'Ran',
  finished: 'No task can run again after',
  halted: 'The program halted the CPU after',
  'timer-stopped': 'The program stopped the timer after',
  stopped: 'Stopped after',
  problem: 'Ran',
};

export function formatRun(result: RunResult): string {
  const { ending, ticks, seconds, instructions, usage } = result;
  const lines = [
    `${ENDINGS[ending]} ${counted(ticks, 'tick')} (${seconds.toFixed(3)} s, ${counted(instructions, 'instruction')}).`,
    ...(usage ? ['', usageTable(usage, result), ''] : []),
    ...formatVerdict(result),
  ];
  return lines.map(printable).join('\n');
}

/** The last lines of the account, not yet made `printable`. */
export function formatVerdict({ problem, usage, ending }: RunResult): string[] {
  return problem ? describeProblem(problem) : [verdict(usage, ending)];
}

function verdict(usage: Usage | undefined, ending: Ending): string {
  if (usage === undefined) return 'UNCHECKED: this run was not compared with the model.';
  const events = `${counted(usage.calls, 'call')}, ${counted(usage.signals, 'signal')} and every tick`;
  return `${ending === 'stopped' ? 'INTERRUPTED' : 'PASS'}: ${events} agree with the model (${counted(usage.overlaps, 'overlap')}).`;
}

function describeProblem({ kind, message, task, place, involved }: Problem): string[] {
  const heading = kind === 'nucleus-fault' ? 'FAULT in the nucleus' : `MISUSE (${kind})`;
  const where = `  at ${formatPlace(place)}${kind === 'nucleus-fault' && task !== null ? `, in task ${task}` : ''}`;
  const details = involved?.map((each) => `  ${each.task} ${each.message}, at ${formatPlace(each.place)}`);
  return [`${heading}: ${message}`, ...(details ?? [where])];
}

function formatPlace({ address, symbol, file, line, statement }: Place): string {
  const label = symbol ?? formatAddress(address);
  if (file === undefined) return label;
  return `${file}${line === undefined ? `, statement ${statement}` : `:${line}`} (${label})`;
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
