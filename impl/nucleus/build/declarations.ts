// Reads a system back from the notes that the object macros leave in a module.

import { TIMER_HZ } from '../../../emulator/board/layout.js';
import { canonicalName, parseNumber } from '../../../emulator/toolchain/assembler/tokens.js';
import type { Note } from '../../../emulator/toolchain/linker/module.js';
import {
  type Deployment,
  InputError,
  type MailboxDeclaration,
  type SourcePosition,
  type System,
} from '../../../model/vocabulary/index.js';

export interface Declarations {
  readonly system: System;
  readonly deployment: Deployment & { readonly romSize: number };
  /** Each symbol that the nucleus will jump to. */
  readonly routines: readonly { readonly name: string; readonly position: SourcePosition }[];
}

export const COUNTS_PER_MS: number = TIMER_HZ / 1000;

/** Where a note of each kind names routines. */
const ROUTINE_FIELDS: Readonly<Record<string, readonly number[]>> = { task: [2], exchange: [6, 7], interrupt: [2] };

export function readDeclarations(notes: readonly Note[], file: string): Declarations {
  const all = (kind: string): string[][] =>
    notes.filter(({ fields }) => fields[0] === kind).map(({ fields }) => fields.slice(1));
  const [configuration] = all('system');
  if (!configuration)
    throw new InputError('declares no system', 'Put its objects between SYSTEM and ENDSYSTEM.', { file });
  const [priorities, timeChains, clock, tick, romSize] = configuration.map(Number);
  const system: System = {
    priorities,
    table: all('row').map(([priority]) => Number(priority)),
    timeChains,
    clock,
    tasks: all('task').map(([name, , priority, highest]) => ({ name, priority: +priority, maxPriority: +highest })),
    semaphores: all('semaphore').map(([name, count]) => ({ name, count: +count })),
    segments: all('segment').map(([name]) => ({ name })),
    mailboxes: mailboxesOf(notes),
    exchanges: all('exchange').map(([name, ...numbers]) => {
      const [size, low, high, filled] = numbers.map(Number);
      return { name, size, low, high, filled };
    }),
  };
  const deployment = {
    // To the timer, a count of 0 is 65536.
    tickMs: (tick || 0x10000) / COUNTS_PER_MS,
    romSize,
    interrupts: Object.fromEntries(all('interrupt')),
    tasks: all('task').map(([name, entry, , , stack, ...params]) => ({
      name,
      entry,
      params: params.filter((param) => param !== '').map((param) => parseNumber(param) ?? param),
      stack: +stack,
    })),
    segments: all('segment').map(([name, size]) => ({ name, size: +size })),
    exchanges: all('exchange').map(([name, , , , , disable, enable]) => ({
      name,
      ...(disable && { disable }),
      ...(enable && { enable }),
    })),
  };
  const routines = notes.flatMap(({ fields, position }) =>
    (Object.hasOwn(ROUTINE_FIELDS, fields[0]) ? ROUTINE_FIELDS[fields[0]] : []).map((index) => ({
      name: canonicalName(fields[index]),
      position,
    })),
  );
  return { system, deployment, routines };
}

/** Wboot works through the declarations in order, so both objects of a QUEUE must exist by then. */
function mailboxesOf(notes: readonly Note[]): MailboxDeclaration[] {
  const mailboxes = new Map<string, { name: string; segments: string[] }>();
  const segments = new Map<string, { name: string; holder?: string }>();
  for (const { fields, position } of notes) {
    const [kind, name, queued] = fields;
    if (kind === 'mailbox') mailboxes.set(canonicalName(name), { name, segments: [] });
    if (kind === 'segment') segments.set(canonicalName(name), { name });
    if (kind !== 'queue') continue;
    const mailbox = mailboxes.get(canonicalName(name));
    const segment = segments.get(canonicalName(queued));
    if (!mailbox) throw new InputError(`${name} is not a mailbox`, 'Declare it with MAILBOX further up.', position);
    if (!segment) throw new InputError(`${queued} is not a segment`, 'Declare it with SEGMENT further up.', position);
    if (segment.holder) {
      const reason = `${queued} is already in the mailbox ${segment.holder}`;
      throw new InputError(reason, 'List each segment once.', position);
    }
    segment.holder = mailbox.name;
    mailbox.segments.push(segment.name);
  }
  return [...mailboxes.values()];
}
