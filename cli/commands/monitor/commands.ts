// What may be typed at the monitor's prompt.

import { suggest } from '../../../emulator/toolchain/text/words.js';
import { readObjects } from '../../../impl/monitor/objects.js';
import type { SymbolLine } from '../../../impl/monitor/symbols.js';
import { numberOf, readTask, readTaskDetails } from '../../../impl/monitor/tasks.js';
import type { Answer, CommandHelp, TaskView } from '../../../impl/monitor/views.js';
import { InputError } from '../../../model/vocabulary/index.js';
import { interruptible } from '../../interrupt.js';
import { numberIn, placeIn } from './arguments.js';
import type { MonitoredBoard } from './board.js';

interface Command {
  /** One in brackets may be left out, and one with dots repeated. */
  readonly takes: readonly string[];
  readonly summary: string;
  /** Gives nothing to end the session. */
  readonly act: (board: MonitoredBoard, words: readonly string[]) => Answer | Promise<Answer> | undefined;
}

const MEMORY_SIZE: number = 0x10000;
const DEFAULT_BYTES: number = 16;

const COMMANDS: Readonly<Record<string, Command>> = {
  run: { takes: ['N'], summary: 'let N ticks pass; Ctrl-C stops early', act: run },
  tasks: { takes: [], summary: 'a line for each task: state, priority, what it waits on, deadline', act: listTasks },
  objects: { takes: [], summary: 'a line for each semaphore, mailbox, exchange and segment', act: listObjects },
  task: {
    takes: ['NAME'],
    summary: 'one task, with its saved registers',
    act: (board, [name]) => ({ kind: 'task', task: readTaskDetails(board, board.symbols.task(name)) }),
  },
  mem: { takes: ['PLACE', '[COUNT]'], summary: `show COUNT bytes of memory, or ${DEFAULT_BYTES}`, act: mem },
  set: { takes: ['PLACE', 'BYTE...'], summary: 'write bytes to RAM, one at a time', act: set },
  setw: { takes: ['PLACE', 'WORD'], summary: 'write a word to RAM, both bytes at once', act: setWord },
  suspend: { takes: ['NAME'], summary: 'suspend a task, by TS$SUSP', act: order('suspend') },
  resume: { takes: ['NAME'], summary: 'resume a task, by TS$RESM', act: order('resume') },
  help: { takes: [], summary: 'this list', act: () => ({ kind: 'help', commands: HELP }) },
  quit: { takes: [], summary: 'end the session, as the end of input does', act: () => undefined },
};

export const HELP: readonly CommandHelp[] = Object.entries(COMMANDS).map(
  ([name, { takes, summary }]): CommandHelp => ({ usage: [name, ...takes].join(' '), summary }),
);

/** Gives nothing if the line ends the session. */
export async function execute(board: MonitoredBoard, line: string): Promise<Answer | undefined> {
  const [name, ...words] = line.split(/\s+/);
  try {
    return await commandFor(name.toLowerCase(), words.length).act(board, words);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind: 'error', reason: error.reason, remedy: error.remedy };
  }
}

function commandFor(name: string, given: number): Command {
  if (!Object.hasOwn(COMMANDS, name)) {
    throw new InputError(`there is no command ${name}`, `${suggest(name, Object.keys(COMMANDS))}help lists them.`);
  }
  const { takes } = COMMANDS[name];
  const tooFew = given < takes.filter((word: string): boolean => !word.startsWith('[')).length;
  const tooMany = given > takes.length && !takes.at(-1)?.endsWith('...');
  if (!tooFew && !tooMany) return COMMANDS[name];
  throw new InputError(`too ${tooFew ? 'few' : 'many'} arguments`, `Write: ${[name, ...takes].join(' ')}`);
}

async function run(board: MonitoredBoard, [count]: readonly string[]): Promise<Answer> {
  const wanted = numberIn(count, 'ticks', 0, 2 ** 32 - 1);
  const ticks = await interruptible((signal: AbortSignal): Promise<number> => board.runTicks(wanted, signal));
  return { kind: 'run', ticks, clock: board.client.status().clock };
}

function listTasks(board: MonitoredBoard): Answer {
  const tasks = board.symbols.all('task').map((task: SymbolLine): TaskView => readTask(board, task));
  return { kind: 'tasks', tasks, clocks: [tasks[0].clock, tasks[tasks.length - 1].clock] };
}

function listObjects(board: MonitoredBoard): Answer {
  const first = board.client.status().clock;
  const objects = readObjects(board);
  return { kind: 'objects', objects, clocks: [first, board.client.status().clock] };
}

function mem(board: MonitoredBoard, [place, count]: readonly string[]): Answer {
  const address = placeIn(place, board.symbols);
  const room = MEMORY_SIZE - address;
  return memory(board, address, count ? numberIn(count, 'this count', 1, room) : Math.min(DEFAULT_BYTES, room));
}

function set(board: MonitoredBoard, [place, ...values]: readonly string[]): Answer {
  const address = placeIn(place, board.symbols);
  const bytes = values.map((value: string): number => numberIn(value, 'a byte (setw writes a word)', 0, 0xff));
  if (address + bytes.length > MEMORY_SIZE) throw new InputError('memory ends at 0FFFFH', 'Give fewer bytes.');
  for (const [offset, byte] of bytes.entries()) board.client.write('writeByte', address + offset, byte);
  return memory(board, address, bytes.length);
}

function setWord(board: MonitoredBoard, [place, value]: readonly string[]): Answer {
  const address = placeIn(place, board.symbols);
  board.client.write('writeWord', address, numberIn(value, 'a word', 0, 0xffff));
  return memory(board, address, 2);
}

function memory({ client }: MonitoredBoard, address: number, count: number): Answer {
  return { kind: 'memory', address, bytes: [...client.read(address, count)] };
}

function order(kind: 'suspend' | 'resume'): Command['act'] {
  return ({ client, symbols }: MonitoredBoard, [name]: readonly string[]): Answer => {
    const task = symbols.task(name);
    const status = client.order(kind, numberOf(task));
    if (status === undefined) throw new InputError(`${task.name} is the monitor's own task`, 'Name another.');
    return { kind, task: task.name, changed: status === 'ok' };
  };
}
