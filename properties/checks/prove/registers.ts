// Stands between the agents and the rig, and puts variables where the rig puts garbage: in a task's registers between
// calls, and in those that a call does not use.

import { type Cpu, REAL_FLAGS, type StopReason } from '../../../emulator/cpu/index.js';
import type { Rig } from '../../../impl/nucleus/kernel.js';
import { PORT } from '../../../impl/nucleus/rig/firmware.js';
import { CALLS, type Operation } from '../../../model/vocabulary/index.js';
import type { Numbers, Term, Value } from './symbolic/numbers.js';
import { concrete, equal } from './symbolic/operators.js';
import { asNumber, GROUP } from './variables.js';

const NAMES = ['a', 'f', 'bc', 'de', 'hl'] as const;
type Registers = Readonly<Record<(typeof NAMES)[number], Value>>;

/** By a task's SP between calls, the garbage that the rig gave it and expects to find again. */
export type RigGarbage = ReadonlyMap<number, Registers>;

/** Runs `boot`, whose CPU comes out of reset with anything in its registers. */
export function withAnyRegisters<Result>(numbers: Numbers, cpu: Cpu, boot: () => Result): Result {
  const { run } = cpu;
  cpu.run = (until?: number, count?: number): StopReason => {
    cpu.run = run;
    Object.assign(cpu, anyRegisters(numbers, 'at reset', GROUP.unknown));
    return cpu.run(until, count);
  };
  try {
    return boot();
  } finally {
    cpu.run = run;
  }
}

function anyRegisters(numbers: Numbers, when: string, group: number): Registers {
  const byte = (name: string): Term => numbers.variable(`register ${name} ${when}`, 8, group).term;
  const pair = ([high, low]: string): Value => numbers.compute('|', numbers.compute('<<', byte(high), 8), byte(low));
  return {
    a: byte('A'),
    f: numbers.compute('&', byte('F'), REAL_FLAGS),
    bc: pair('BC'),
    de: pair('DE'),
    hl: pair('HL'),
  };
}

export class SymbolicRegisters {
  garbage: RigGarbage = new Map();
  private readonly own: Map<number, Registers> = new Map();
  private unused: readonly number[] = [];

  /** `lost` makes the fault for a task that does not get its registers back. */
  constructor(
    private readonly numbers: Numbers,
    private readonly cpu: Cpu,
    private readonly lost: () => Error,
  ) {}

  /** Takes over from a rig that has booted. */
  attach({ target }: Rig): void {
    const { host } = target;
    target.host = {
      read: (port: number): number => {
        if (port === PORT.command) this.giveBack();
        const byte = host.read(port);
        return this.unused.includes(port)
          ? asNumber(this.numbers.variable(`port ${port}`, 8, GROUP.unknown).term)
          : byte;
      },
      write: (port: number, value: number): void => {
        host.write(port, value);
        if (port === PORT.ready) this.takeOver();
      },
    };
    this.garbage = new Map();
    this.takeOver();
  }

  /** Gives the running task, or the idle CPU, any values. */
  fill(): void {
    Object.assign(this.cpu, this.variables());
  }

  beginStep(op: Operation): void {
    const args: readonly string[] = op === 'tick' ? [] : CALLS[op].args;
    const words = [PORT.bc, PORT.de, PORT.stacked];
    const unused = [PORT.hl, ...words.slice(args.length)].flatMap((port) => [port, port + 1]);
    this.unused = args.includes('priority') ? [...unused, words[args.indexOf('priority')] + 1] : unused;
  }

  private takeOver(): void {
    const { a, f, bc, de, hl, sp } = this.cpu;
    this.garbage = new Map(this.garbage).set(concrete(sp), { a, f, bc, de, hl });
    this.fill();
  }

  private giveBack(): void {
    const { cpu } = this;
    const own = this.variables();
    if (!NAMES.every((name) => equal(cpu[name], own[name]))) throw this.lost();
    Object.assign(cpu, this.garbage.get(concrete(cpu.sp)));
  }

  private variables(): Registers {
    const sp = concrete(this.cpu.sp);
    const own = this.own.get(sp) ?? anyRegisters(this.numbers, `with SP at ${sp}`, GROUP.registers);
    this.own.set(sp, own);
    return own;
  }
}
