// What a system file says about how its tasks and interrupt sources behave, for `explore`.

import type { Status } from './observation.js';
import type { TaskCall } from './step.js';

/** An MB$SEND that names no segment sends the one that its task received last. */
export type ProgramCall = TaskCall | { readonly op: 'MB$SEND'; readonly mailbox: string };

export type Operator = 'or' | 'and' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '%';

/** What a formula can ask about an object, a task or a section. */
export type Query = 'count' | 'waiters' | 'waiting' | 'suspended' | 'priority' | 'inside';

/** Every value is a whole number. A comparison gives 1 or 0, and all but 0 counts as true. */
export type Expression =
  | { readonly value: number }
  | { readonly variable: number }
  | { readonly query: Query; readonly name: string }
  | { readonly operator: Operator; readonly left: Expression; readonly right: Expression };

export interface Formula {
  readonly text: string;
  readonly expression: Expression;
}

/** What a task does without the kernel. Ticks may fall before and after it, as with a call. */
export type Statement =
  | { readonly op: 'set'; readonly variable: number; readonly formula: Formula }
  | { readonly op: 'test' | 'assert'; readonly formula: Formula };

/** How an instruction ended. A `set` gives `ok` or `range`, and a `test` or an `assert` gives `true` or `false`. */
export type Ending = Status | 'true' | 'false';

export interface Instruction {
  readonly action: ProgramCall | Statement;
  /** The index of the next instruction, for the endings that branch. */
  readonly on: Readonly<Partial<Record<Ending, number>>>;
  /** The index of the next instruction for every other ending. */
  readonly next: number;
  /** The sections that the task must have to itself while this is its next instruction. */
  readonly inside: readonly string[];
  /** The sections that it is in meanwhile, and may share with other readers. */
  readonly reading: readonly string[];
  /** True if the task must get this done again and again, and false if it may be held up here for ever. */
  readonly progress?: boolean;
  /** As the file has it. */
  readonly written: object;
}

/** An endless loop of at least one instruction, which starts at index 0. */
export type Program = readonly Instruction[];

export interface Variable {
  readonly name: string;
  /** At boot. */
  readonly value: number;
  readonly max: number;
}

export interface Design {
  /** Parallel to the system's tasks. Null for a task that has no program. */
  readonly programs: readonly (Program | null)[];
  /** For each exchange, how many signals its source may still send once the line has fallen from `on`. */
  readonly signalsAfterBrake: readonly number[];
  readonly variables: readonly Variable[];
  readonly invariants: readonly Formula[];
}

/**
 * - `kernel`: the kernels disagree, one of them faulted, or one of their invariants is broken.
 * - `liveness`: the rules let something be put off for ever that they promise.
 * - the others: what can go wrong in a user's design.
 */
export const FINDING_KINDS = [
  'kernel',
  'liveness',
  'starvation',
  'deadlock',
  'overflow',
  'exclusion',
  'no-segment',
  'livelock',
  'assertion',
  'invariant',
  'range',
] as const;
export type FindingKind = (typeof FINDING_KINDS)[number];

/** A statement is no step of the kernel, so it is listed beside a scenario's steps. */
export interface StatementRun {
  /** How many steps come before it. */
  readonly after: number;
  readonly task: string;
  readonly text: string;
}

/** What `explore` found at the end of a scenario. */
export interface Claim {
  readonly kind: FindingKind;
  readonly message: string;
  /** For a lasso: the steps from this index to the end can repeat for ever. */
  readonly loopFrom?: number;
  /** The task that a lasso holds up, and the index in its program of the call that keeps failing. */
  readonly task?: string;
  readonly instruction?: number;
  readonly statements?: readonly StatementRun[];
}

/** A claim with the design that is needed to check it again. */
export interface SavedFinding extends Claim {
  readonly design: Design;
}

export function isStatement(action: Instruction['action']): action is Statement {
  return 'formula' in action;
}
