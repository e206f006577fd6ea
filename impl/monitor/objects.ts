// A target's semaphores, mailboxes, exchanges and segments, made out from its memory as the monitor reads it.

import type { Flow, ObjectArgument } from '../../model/vocabulary/index.js';
import type { SymbolLine } from './symbols.js';
import { readTask, readWaiters, type Target, taskNumbered } from './tasks.js';
import type { ExchangeView, MailboxView, ObjectView } from './views.js';

export function readObjects(target: Target): ObjectView[] {
  const { client, symbols } = target;
  const each = <View>(kind: ObjectArgument, read: (on: Target, object: SymbolLine, fields: Buffer) => View): View[] =>
    symbols.all(kind).map((object: SymbolLine): View => read(target, object, client.readAtRest('read', object.value)));
  const semaphores = each('semaphore', semaphore);
  const mailboxes = each('mailbox', mailbox);
  const segments = symbols.all('segment').map(({ name, value: token }: SymbolLine): ObjectView => {
    const holder = mailboxes.findLast((box: MailboxView): boolean => box.segments.includes(name));
    return { kind: 'segment', name, token, mailbox: holder?.name ?? null };
  });
  return [...semaphores, ...mailboxes, ...each('exchange', exchange), ...segments];
}

function semaphore(target: Target, { name, value: token }: SymbolLine, fields: Buffer): ObjectView {
  const { SEMAPHORE_COUNT, SEMAPHORE_WAITERS } = target.symbols.layout;
  const waiters = readWaiters(target, token + SEMAPHORE_WAITERS, fields[SEMAPHORE_WAITERS]);
  return { kind: 'semaphore', name, token, count: fields.readUInt16LE(SEMAPHORE_COUNT), waiters };
}

function mailbox(target: Target, { name, value: token }: SymbolLine, fields: Buffer): MailboxView {
  const { client, symbols } = target;
  const { MAILBOX_FIRST, MAILBOX_WAITERS, SEGMENT_LINK } = symbols.layout;
  const segments: string[] = [];
  let next = symbols.objectAt('segment', fields.readUInt16LE(MAILBOX_FIRST));
  while (next !== undefined && !segments.includes(next.name)) {
    segments.push(next.name);
    next = symbols.objectAt('segment', client.readAtRest('read', next.value).readUInt16LE(SEGMENT_LINK));
  }
  const waiters = readWaiters(target, token + MAILBOX_WAITERS, fields[MAILBOX_WAITERS]);
  return { kind: 'mailbox', name, token, segments, waiters };
}

function exchange(target: Target, { name, value: token }: SymbolLine, fields: Buffer): ExchangeView {
  const { layout } = target.symbols;
  const owner = taskNumbered(target, fields[layout.EXCHANGE_OWNER]);
  const size = (fields[layout.EXCHANGE_EMPTY] - 1) & 0xff;
  const free = (fields[layout.EXCHANGE_ROOM] - 1) & 0xff;
  const count = fields[layout.EXCHANGE_FILLED];
  // A task that waits for a position has taken it in advance, which leaves -1. Only a full exchange can have 255.
  const awaited = count === 0xff && (free > 0 || (owner && readTask(target, owner).wait?.kind === 'position'));
  const filled = awaited ? 0 : count;
  return {
    kind: 'exchange',
    name,
    token,
    connected: owner?.name ?? null,
    free,
    filled,
    held: size - free - filled,
    gate: fields[layout.EXCHANGE_GATE] !== 0,
    flow: flowOf(fields[layout.EXCHANGE_ALARM], fields[layout.EXCHANGE_OPEN]),
    waiters: readWaiters(target, token + layout.EXCHANGE_WAITERS, fields[layout.EXCHANGE_WAITERS]),
  };
}

function flowOf(alarm: number, alarmWhenOpen: number): Flow {
  if (alarm === alarmWhenOpen) return 'open';
  return alarm === 1 ? 'braked' : 'stopped';
}
