// A call as the words that the agent loads, by PL/M-80's convention, and its result from the registers.

import { hex } from '../../../emulator/cpu/index.js';
import {
  type ArgumentName,
  CALL_NAMES,
  CALLS,
  type CallName,
  type Operation,
  type ResultKind,
  type Return,
  STATUSES,
  type Status,
  type StepFields,
  type System,
  type TaskCall,
} from '../../../model/vocabulary/index.js';
import type { SymbolTable } from '../layout.js';
import { COMMAND } from './firmware.js';
import { scramble } from './placement.js';

/** The address of each call's routine. */
export type Routines = ReadonlyMap<string, number>;

export interface Command {
  readonly call: StepFields;
  readonly result: ResultKind;
  /** What the command port reads. */
  readonly kind: number;
  /** In the order of the ports, from `PORT.stacked`. */
  readonly words: readonly number[];
}

export function readRoutines(symbol: SymbolTable): Routines {
  return new Map(CALL_NAMES.map((op: CallName): [string, number] => [op, symbol(op.replace('$', ''))]));
}

export function statusOf(op: Operation, code: number): Status {
  if (code < STATUSES.length) return STATUSES[code];
  throw new Violation(`returned ${code} from ${op}, which is no status`);
}

export class Calls {
  private readonly names: Record<'task' | 'segment', Map<number, string>> = { task: new Map(), segment: new Map() };

  constructor(
    private readonly routines: Routines,
    private readonly moved: (address: number) => number,
    private readonly tokens: ReadonlyMap<string, number>,
    system: System,
  ) {
    for (const { name } of system.tasks) this.names.task.set(tokens.get(name) as number, name);
    for (const { name } of system.segments) this.names.segment.set(tokens.get(name) as number, name);
  }

  /** What the call leaves unused is arbitrary, drawn from the seed. */
  command(call: TaskCall, seed: number): Command {
    const { args, result } = CALLS[call.op];
    const names: readonly ArgumentName[] = args;
    const routine = this.moved(this.routines.get(call.op) as number);
    const first = names.length > 0 ? this.word(call, names[0], seed) : scramble(seed + 1);
    const second = names.length > 1 ? this.word(call, names[1], seed) : scramble(seed + 2);
    if (names.length <= 2) {
      const words = [scramble(seed + 3), routine, first, second, scramble(seed)];
      return { call, result, kind: COMMAND.inRegisters, words };
    }
    const third = this.word(call, names[2], seed);
    return { call, result, kind: COMMAND.withStack, words: [first, routine, second, third, scramble(seed)] };
  }

  result(task: string, { call: { op }, result }: Command, a: number, hl: number): Return {
    if (result === 'status') return { task, status: statusOf(op, a) };
    if (result === 'priority') return { task, status: 'ok', value: a };
    // For a mailbox, the form of the call tells why there is no segment.
    if (result === 'segment' && hl === 0)
      return { task, status: CALLS[op as CallName].waitForm === 'none' ? 'unavailable' : 'timeout' };
    const value = this.names[result].get(hl);
    if (value !== undefined) return { task, status: 'ok', value };
    throw new Violation(`returned ${hex(hl)} from ${op}, which is no ${result}`);
  }

  private word(fields: StepFields, name: ArgumentName, seed: number): number {
    const value = fields[name] as string | number;
    if (typeof value === 'string') return this.tokens.get(value) as number;
    return name === 'priority' ? (scramble(seed + 4) & 0xff00) | value : value;
  }
}

/** A broken contract, in words that follow "the nucleus". The rig adds the source line and makes it a `KernelFault`. */
export class Violation extends Error {
  /** `address` is that of the instruction to blame, if it is not the last that ran. */
  constructor(
    message: string,
    readonly address?: number,
  ) {
    super(message);
  }
}
