import type { Answer, Clocks, CommandHelp, ObjectView, TaskDetails, TaskView } from '../../impl/monitor/views.js';
import type { Wait } from '../../model/vocabulary/index.js';
import { counted, formatAddress, hexDigits } from './numbers.js';
import { formatTable, printable } from './plain.js';

const BYTES_PER_LINE: number = 16;
const TASK_COLUMNS: readonly string[] = ['task', 'state', 'priority', 'waits on', 'deadline'];
const NOTHING: string = '-';
const FLAGS: Readonly<Record<string, number>> = { S: 0x80, Z: 0x40, AC: 0x10, P: 0x04, CY: 0x01 };

export function formatAnswer(answer: Answer): string {
  switch (answer.kind) {
    case 'run':
      return `Ran ${counted(answer.ticks, 'tick')}; the clock reads ${answer.clock}.`;
    case 'tasks':
      return formatReading(TASK_COLUMNS, answer.tasks.map(taskRow), answer.clocks);
    case 'task':
      return formatTask(answer.task);
    case 'objects':
      return formatReading(['object', 'kind', 'token', 'state'], answer.objects.map(objectRow), answer.clocks);
    case 'memory':
      return formatMemory(answer.address, answer.bytes);
    case 'suspend':
      return printable(`${answer.task} ${answer.changed ? 'is' : 'was already'} suspended.`);
    case 'resume':
      return printable(`${answer.task} ${answer.changed ? 'is resumed' : 'was not suspended'}.`);
    case 'help':
      return formatHelp(answer.commands);
    case 'error':
      return printable(`error: ${answer.reason}. ${answer.remedy}`);
  }
}

export function formatHelp(commands: readonly CommandHelp[]): string {
  const table = formatTable(commands.map(({ usage, summary }: CommandHelp): string[] => [usage, summary]));
  return `${table}\nA PLACE is a symbol or an address, with an optional +N or -N. Write numbers as 31, 0x1F or 1FH.`;
}

function formatReading(heading: readonly string[], rows: readonly string[][], [first, last]: Clocks): string {
  const when = last === first ? `${first}` : `${first} to ${last}, while the tasks ran on`;
  return `${formatTable([heading, ...rows], '')}\nRead at clock ${when}.`;
}

function taskRow(task: TaskView): string[] {
  return [task.name, stateOf(task), `${task.priority}`, awaited(task.wait), `${task.wait?.deadline ?? NOTHING}`];
}

function stateOf({ running, suspended, wait }: TaskView): string {
  if (wait === null) return suspended ? 'suspended' : running ? 'running' : 'ready';
  return `${wait.kind === 'sleep' ? 'sleeping' : 'waiting'}${suspended ? ', suspended' : ''}`;
}

function awaited(wait: Wait | null): string {
  if (!wait?.object) return NOTHING;
  if (wait.units !== null) return `${wait.object} (${counted(wait.units, 'unit')})`;
  return wait.kind === 'mailbox' ? wait.object : `${wait.object} (${wait.kind})`;
}

function formatTask(task: TaskDetails): string {
  const [, state, priority, object, deadline] = taskRow(task);
  const { a, flags, bc, de, hl, sp, pc } = task.registers;
  const pairs = Object.entries({ BC: bc, DE: de, HL: hl, SP: sp, PC: pc }).map(
    ([name, pair]) => `${name}=${hexDigits(pair, 4)}`,
  );
  const set = Object.keys(FLAGS).filter((flag: string): boolean => (flags & FLAGS[flag]) !== 0);
  const rows = [
    ['task', `${task.name}, token ${formatAddress(task.token)}, read at clock ${task.clock}`],
    ['state', state],
    ['priority', priority],
    ['waits on', object],
    ['deadline', deadline],
    ['registers', `A=${hexDigits(a, 2)} F=${hexDigits(flags, 2)} ${pairs.join(' ')}`],
    ['flags', set.join(' ') || NOTHING],
    ['goes on at', `${task.place}${task.inCall ? ', after a call, which keeps no register but SP' : ''}`],
  ];
  return formatTable(rows, '');
}

function objectRow(object: ObjectView): string[] {
  const waiting = 'waiters' in object && object.waiters.length > 0 ? `; waiting: ${object.waiters.join(', ')}` : '';
  return [object.name, object.kind, formatAddress(object.token), objectState(object) + waiting];
}

function objectState(object: ObjectView): string {
  switch (object.kind) {
    case 'semaphore':
      return `count ${object.count}`;
    case 'mailbox':
      return object.segments.length === 0 ? 'empty' : `holds ${object.segments.join(', ')}`;
    case 'segment':
      return `on ${object.mailbox ?? 'no mailbox'}`;
    case 'exchange': {
      const { free, filled, held, gate, flow, connected } = object;
      const positions = `${free} free, ${filled} filled, ${held} held`;
      return `${positions}; gate ${gate ? 'set' : 'clear'}, flow ${flow}; connected: ${connected ?? NOTHING}`;
    }
  }
}

function formatMemory(address: number, bytes: readonly number[]): string {
  const rows: string[][] = [];
  for (let offset = 0; offset < bytes.length; offset += BYTES_PER_LINE) {
    const line = bytes.slice(offset, offset + BYTES_PER_LINE);
    const text = String.fromCharCode(...line).replace(/[^ -~]/g, '.');
    rows.push([
      formatAddress(address + offset),
      line.map((byte: number): string => hexDigits(byte, 2)).join(' '),
      text,
    ]);
  }
  return formatTable(rows, '');
}
