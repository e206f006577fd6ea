// The nucleus as the analysis needs it: its bytes, its annotations, and where it meets users' code.

import { type Annotation, type CountBound, VECTORS } from '../../../../emulator/cpu/index.js';
import { positionOf, type SourceLine } from '../../../../emulator/toolchain/linker/module.js';
import type { LinkedNucleus } from '../../../../impl/nucleus/annotations.js';
import { CALL_NAMES, type CallName, formatPosition } from '../../../../model/vocabulary/index.js';
import { State } from './state.js';
import { UNKNOWN } from './values.js';

/** Users' code is not analysed. These addresses, which are in RAM and so no instruction's, stand for it. */
export const OUTSIDE = {
  /** Where a path ends: the code that made the call, or was interrupted. */
  caller: 0xfff0,
  /** An IT routine. It calls IT$SIGN once or not at all. */
  itRoutine: 0xfff1,
  /** A routine that changes every register, and returns. */
  routine: 0xfff2,
} as const;

export const DEVICE_VECTORS: readonly number[] = [VECTORS.rst55, VECTORS.rst65];
export const ALL_VECTORS: readonly number[] = [...DEVICE_VECTORS, VECTORS.rst75];

/** What the analysis found at a place, in words that follow "the nucleus". */
export interface Remark {
  readonly address: number;
  readonly what: string;
}

/** An instruction on a path, or the taking of an interrupt, with the T-states or the bytes of stack after it. */
export interface PathStep {
  readonly address: number | 'interrupt';
  readonly total?: number;
}

/** The most that was found, and a path that reaches it. It is a bound if nothing was lost. */
export interface Worst {
  readonly value: number;
  readonly path: readonly PathStep[];
}

export class Program {
  readonly nucleusRam: number;
  readonly systemStack: number;
  readonly stackReserve: number;
  readonly counts: ReadonlyMap<number, CountBound>;
  private readonly texts: Map<string, string[]> = new Map();

  constructor(
    readonly nucleus: LinkedNucleus,
    readonly claims: readonly Annotation[],
  ) {
    // The rig and `build` have both insisted on these names.
    const constant = (name: string): number => nucleus.find(name) as number;
    this.nucleusRam = constant('NUCLEUS_RAM');
    this.systemStack = constant('SYSTEM_STACK');
    this.stackReserve = constant('STACK_RESERVE');
    this.counts = new Map(claims.flatMap((claim: Annotation) => ('limit' in claim ? [[claim.address, claim]] : [])));
  }

  /** Of an instruction: the line that its author wrote, which for a macro is the call. */
  position(address: number): SourceLine | undefined {
    const entry = this.nucleus.lines.get(address);
    return entry && positionOf(entry.source);
  }

  sentence({ address, what }: Remark): string {
    const position = this.position(address);
    return `${position ? `At ${formatPosition(position)} the` : 'The'} nucleus ${what}.`;
  }

  linesOf(file: string): readonly string[] {
    if (!this.texts.has(file)) this.texts.set(file, (this.nucleus.sources[file] ?? '').split(/\r?\n/));
    return this.texts.get(file) as string[];
  }

  /** Undefined if its manager is not linked. */
  callState(op: CallName): State | undefined {
    const address = this.nucleus.find(op);
    if (address === undefined) return undefined;
    const state = taskState();
    // The word on the stack serves as a third argument too. That one is the task's own, and so is not counted.
    state.pc = address;
    return state.pushReturn(OUTSIDE.caller);
  }

  /** At the entry of each linked call that a task can make. */
  taskCallStates(): State[] {
    return CALL_NAMES.flatMap((op: CallName): State | [] => (op !== 'IT$SIGN' && this.callState(op)) || []);
  }
}

/** A task in its own code. Of the reserve it has used one word, the return address of its entry. */
export function taskState(): State {
  return new State(OUTSIDE.caller, true, 'on').push(UNKNOWN);
}

/** Just after the CPU has taken an interrupt in `state`. */
export function interrupted(state: State, vector: number, returnTo: number = OUTSIDE.caller): State {
  const entry = new State(vector, state.onTask, 'off');
  entry.stack.push(...state.stack.map((): number => UNKNOWN));
  return entry.pushReturn(returnTo);
}
