// A target's tasks, made out from the monitor's replies.

import { formatAddress } from '../../emulator/toolchain/text/words.js';
import type { ObjectArgument, Wait, WaitKind } from '../../model/vocabulary/index.js';
import type { Client } from './client.js';
import type { SymbolLine, Symbols } from './symbols.js';
import type { Registers, TaskDetails, TaskView } from './views.js';

export interface Target {
  readonly client: Client;
  readonly symbols: Symbols;
}

/** The offsets in the replies to `task` and `registers`. */
const TASK = { clock: 0, running: 2, state: 3, priority: 4, next: 5, object: 6, units: 8, deadline: 10 } as const;
const FRAME = { address: 0, bc: 2, de: 4, hl: 6, flags: 8, a: 9, pc: 10, size: 10 } as const;

export function numberOf({ value }: SymbolLine): number {
  return value & 0xff;
}

export function taskNumbered({ symbols }: Target, number: number): SymbolLine | undefined {
  return symbols.objectAt('task', symbols.layout.TASK_STATE + number);
}

export function readTask({ client, symbols }: Target, task: SymbolLine): TaskView {
  const data = client.readAtRest('task', numberOf(task));
  return {
    name: task.name,
    clock: data.readUInt16LE(TASK.clock),
    running: data[TASK.running] === numberOf(task),
    suspended: (data[TASK.state] & symbols.layout.IS_SUSPENDED) !== 0,
    priority: data[TASK.priority],
    wait: waitIn(data, symbols),
  };
}

export function readTaskDetails(target: Target, task: SymbolLine): TaskDetails {
  const { client, symbols } = target;
  const view = readTask(target, task);
  const registers = registersIn(client.readAtRest('registers', numberOf(task)));
  const inCall = registers.pc === symbols.layout.LK_RESULT;
  const place = inCall ? callerOf(target, registers.sp) : symbols.codePlace(registers.pc);
  return { ...view, token: task.value, registers, inCall, place };
}

/** The tasks on the chain whose head, at `head`, names `first`. It ends early if the chain changes meanwhile. */
export function readWaiters(target: Target, head: number, first: number): string[] {
  const waiters: string[] = [];
  let task = taskNumbered(target, first);
  while (task !== undefined && !waiters.includes(task.name)) {
    const data = target.client.readAtRest('task', numberOf(task));
    if ((data[TASK.state] & target.symbols.layout.IS_QUEUED) === 0 || data.readUInt16LE(TASK.object) !== head) break;
    waiters.push(task.name);
    task = taskNumbered(target, data[TASK.next]);
  }
  return waiters;
}

function waitIn(data: Buffer, symbols: Symbols): Wait | null {
  const { IS_WAITING, IS_TIMED, IS_QUEUED } = symbols.layout;
  const state = data[TASK.state];
  if ((state & IS_WAITING) === 0) return null;
  const deadline = state & IS_TIMED ? data.readUInt16LE(TASK.deadline) : null;
  const queued = (state & IS_QUEUED) !== 0;
  if (!queued && deadline !== null) return { kind: 'sleep', object: null, units: null, deadline };
  const { kind, object } = awaitedAt(data.readUInt16LE(TASK.object), symbols);
  return { kind, object, units: kind === 'semaphore' ? data.readUInt16LE(TASK.units) : null, deadline };
}

function awaitedAt(address: number, symbols: Symbols): Pick<Wait, 'kind' | 'object'> {
  const { layout } = symbols;
  const fields: readonly [WaitKind, ObjectArgument, number][] = [
    ['semaphore', 'semaphore', layout.SEMAPHORE_WAITERS],
    ['mailbox', 'mailbox', layout.MAILBOX_WAITERS],
    ['connection', 'exchange', layout.EXCHANGE_WAITERS],
    ['position', 'exchange', layout.EXCHANGE_ROOM],
  ];
  for (const [kind, objectKind, offset] of fields) {
    const object = symbols.objectAt(objectKind, address - offset);
    if (object) return { kind, object: object.name };
  }
  // A faulty program may pass any address as a token, and the monitor must still show its wait.
  return { kind: 'mailbox', object: formatAddress(address) };
}

function registersIn(data: Buffer): Registers {
  const word = (offset: number): number => data.readUInt16LE(offset);
  return {
    a: data[FRAME.a],
    flags: data[FRAME.flags],
    bc: word(FRAME.bc),
    de: word(FRAME.de),
    hl: word(FRAME.hl),
    sp: (word(FRAME.address) + FRAME.size) & 0xffff,
    pc: word(FRAME.pc),
  };
}

/** The Mailbox Manager leaves a return address of its own above the caller's. */
function callerOf({ client, symbols }: Target, sp: number): string {
  const stack = client.read(sp, 4);
  const top = symbols.codePlace(stack.readUInt16LE(0));
  return top.startsWith('MAILBOXES.') ? symbols.codePlace(stack.readUInt16LE(2)) : top;
}
