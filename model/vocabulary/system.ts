// A system: the static objects that Wboot creates, with every default filled in.

import type { Rules } from './rules.js';

export interface TaskDeclaration {
  readonly name: string;
  readonly priority: number;
  readonly maxPriority: number;
}

export interface SemaphoreDeclaration {
  readonly name: string;
  readonly count: number;
}

export interface SegmentDeclaration {
  readonly name: string;
}

export interface MailboxDeclaration {
  readonly name: string;
  /** Queued at boot, oldest first. */
  readonly segments: readonly string[];
}

export interface ExchangeDeclaration {
  readonly name: string;
  readonly size: number;
  readonly low: number;
  readonly high: number;
  readonly filled: number;
}

/** Kernels are only given valid systems, in which every reference is spelled as declared. */
export interface System {
  readonly priorities: number;
  readonly table: readonly number[];
  readonly timeChains: number;
  readonly clock: number;
  readonly tasks: readonly TaskDeclaration[];
  readonly semaphores: readonly SemaphoreDeclaration[];
  readonly segments: readonly SegmentDeclaration[];
  readonly mailboxes: readonly MailboxDeclaration[];
  readonly exchanges: readonly ExchangeDeclaration[];
  /** Absent for TERMES's own. Read them with `rulesOf`, and set them with `withRules`. */
  readonly rules?: Rules;
}

/** Those tasks and nothing else, with every default. */
export function plainSystem(...tasks: readonly string[]): System {
  return {
    priorities: 1,
    table: [0],
    timeChains: 1,
    clock: 0,
    tasks: tasks.map((name: string): TaskDeclaration => ({ name, priority: 0, maxPriority: 0 })),
    semaphores: [],
    segments: [],
    mailboxes: [],
    exchanges: [],
  };
}
