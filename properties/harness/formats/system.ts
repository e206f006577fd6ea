// Checks what a system's values must mean together, and sorts them into the rules', the builder's and the explorer's.

import {
  areTermesRules,
  type Deployment,
  type Design,
  type MailboxDeclaration,
  type System,
} from '../../../model/vocabulary/index.js';
import { resolveDesign } from './design.js';
import { FieldError, type Path, quote } from './field-error.js';
import { Names } from './names.js';
import { checkFit } from './rules.js';
import type { ExchangeFields, SystemFields } from './system-schema.js';

/** All that a system file says. */
export interface SystemFile {
  readonly system: System;
  readonly deployment: Deployment;
  readonly design: Design;
}

export function resolveSystem(fields: SystemFields, root: Path): SystemFile {
  const names = new Names(fields, root);
  checkClasses(fields, root);
  if (fields.rules) checkFit(fields, fields.rules, root);
  for (const [index, exchange] of fields.exchanges.entries()) checkMargins(exchange, [...root, 'exchanges', index]);
  return {
    system: {
      ...pick(fields, ['priorities', 'table', 'timeChains', 'clock']),
      tasks: pickEach(fields.tasks, ['name', 'priority', 'maxPriority']),
      semaphores: fields.semaphores,
      segments: pickEach(fields.segments, ['name']),
      mailboxes: resolveMailboxes(fields.mailboxes, names, root),
      exchanges: pickEach(fields.exchanges, ['name', 'size', 'low', 'high', 'filled']),
      ...(!areTermesRules(fields.rules) && { rules: fields.rules }),
    },
    deployment: {
      ...pick(fields, ['tickMs', 'romSize', 'interrupts']),
      tasks: pickEach(fields.tasks, ['name', 'entry', 'params', 'stack']),
      segments: pickEach(fields.segments, ['name', 'size']),
      exchanges: pickEach(fields.exchanges, ['name', 'disable', 'enable']),
    },
    design: resolveDesign(fields, names, root),
  };
}

function checkClasses({ priorities, table, tasks }: SystemFields, root: Path): void {
  const check = (priority: number, what: string, ...path: Path): void => {
    if (priority < priorities) return;
    const remedy = `Use a class from 0 to ${priorities - 1}, or raise priorities to ${priority + 1}.`;
    throw new FieldError([...root, ...path], `${what} is ${priority}, which is not a class`, remedy);
  };
  for (const [row, priority] of table.entries()) check(priority, `table[${row}]`, 'table', row);
  for (const [index, { name, priority, maxPriority }] of tasks.entries()) {
    check(priority, `the priority of ${quote(name)}`, 'tasks', index, 'priority');
    if (priority >= maxPriority) continue;
    const reason = `the priority of ${quote(name)}, ${priority}, is higher than its maxPriority, ${maxPriority}`;
    const remedy = 'Class 0 is the highest, so priority may not be a smaller number than maxPriority.';
    throw new FieldError([...root, 'tasks', index, 'priority'], reason, remedy);
  }
}

function checkMargins(exchange: ExchangeFields, path: Path): void {
  for (const [lesser, greater] of [
    ['low', 'high'],
    ['high', 'size'],
    ['filled', 'size'],
  ] as const) {
    if (exchange[lesser] <= exchange[greater]) continue;
    const reason = `${quote(exchange.name)} has ${lesser} ${exchange[lesser]} above ${greater} ${exchange[greater]}`;
    throw new FieldError(
      [...path, lesser],
      `the exchange ${reason}`,
      'Keep to low <= high <= size, and filled <= size.',
    );
  }
}

function resolveMailboxes(mailboxes: readonly MailboxDeclaration[], names: Names, root: Path): MailboxDeclaration[] {
  const holders = new Map<string, string>();
  return mailboxes.map(({ name, segments }: MailboxDeclaration, index: number): MailboxDeclaration => {
    const claim = (written: string, at: number): string => {
      const path = [...root, 'mailboxes', index, 'segments', at];
      const segment = names.resolve(written, path, 'segment');
      const holder = holders.get(segment);
      if (holder !== undefined) {
        throw new FieldError(
          path,
          `the segment ${quote(segment)} is already in the mailbox ${quote(holder)}`,
          'List each segment once.',
        );
      }
      holders.set(segment, name);
      return segment;
    };
    return { name, segments: segments.map(claim) };
  });
}

/** Leaves out the keys that have no value. */
function pick<Fields, Key extends keyof Fields>(fields: Fields, keys: readonly Key[]): Pick<Fields, Key> {
  const picked = {} as Pick<Fields, Key>;
  for (const key of keys) if (fields[key] !== undefined) picked[key] = fields[key];
  return picked;
}

function pickEach<Fields, Key extends keyof Fields>(
  list: readonly Fields[],
  keys: readonly Key[],
): Pick<Fields, Key>[] {
  return list.map((fields: Fields): Pick<Fields, Key> => pick(fields, keys));
}
