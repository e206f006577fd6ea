// Checked first, so that the other families may match a state's lists with the system's by position.

import { type KernelState, type System, WORD_MAX } from '../../model/vocabulary/index.js';
import type { Flaw, Invariant } from './invariant.js';

type Named = readonly { readonly name: string }[];

export const SHAPE: Invariant = { name: 'the state holds the declared objects', ofState: firstOddity };

function firstOddity(state: KernelState, system: System): Flaw {
  if (!sameObjects(system.tasks, state.tasks)) return 'the tasks differ';
  if (!sameObjects(system.semaphores, state.semaphores)) return 'the semaphores differ';
  if (!sameObjects(system.mailboxes, state.mailboxes)) return 'the mailboxes differ';
  if (!sameObjects(system.exchanges, state.exchanges)) return 'the exchanges differ';
  if (state.ready.length !== system.priorities) return `there are ${state.ready.length} ready chains`;
  if (!(state.cursor >= 0 && state.cursor < system.table.length)) return `the table has no row ${state.cursor}`;
  if (!(state.clock >= 0 && state.clock <= WORD_MAX)) return `the clock reads ${state.clock}`;
  return undefined;
}

function sameObjects(declared: Named, found: Named): boolean {
  if (declared.length !== found.length) return false;
  for (let index = 0; index < found.length; index++) if (declared[index].name !== found[index].name) return false;
  return true;
}
