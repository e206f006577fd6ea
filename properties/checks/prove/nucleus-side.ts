// The nucleus's half of a structure: where its CPU stands, and the bytes of RAM that are links or lie on a stack.

import { RAM_START } from '../../../emulator/board/index.js';
import { type Cpu, type Guards, hex, MARK } from '../../../emulator/cpu/index.js';
import type { Rig, RigSnapshot } from '../../../impl/nucleus/kernel.js';
import type { KernelState, System } from '../../../model/vocabulary/index.js';
import type { Program } from './load-program.js';
import { type RigGarbage, SymbolicRegisters } from './registers.js';
import type { MemoryMap, NumberByte } from './representation.js';
import { type Numbers, Term, type Value, type Variable } from './symbolic/numbers.js';
import { concrete, equal } from './symbolic/operators.js';
import { Unsupported } from './symbolic/stops.js';
import { GROUP, mapLeaves } from './variables.js';

/** Addresses and their bytes by turns. */
export type KnownBytes = readonly Value[];

export interface GeneralNucleus {
  readonly known: KnownBytes;
  readonly snapshot: RigSnapshot;
  readonly garbage: RigGarbage;
}

const TOP = 0x10000;

/** Under the rig's guards, no other byte can change. */
export function writableRam({ guards }: Cpu): number[] {
  const { marks } = guards as Guards;
  const addresses: number[] = [];
  for (let address = RAM_START; address < TOP; address++)
    if (!(marks[address] & MARK.readOnly)) addresses.push(address);
  return addresses;
}

function onlyValue(term: Term): number {
  const { paths } = term.numbers;
  const [{ result }, ...others] = paths.nested(paths.condition, () => term.numbers.paths.split(term));
  if (others.length > 0) throw new Unsupported('a rig that keeps a symbolic number from one step to the next');
  return result;
}

export class NucleusSide {
  /** For each byte that the nucleus may write, the variable for it while it is unknown. */
  readonly unknowns: Map<Variable, number> = new Map();
  readonly registers: SymbolicRegisters;
  private readonly memory: Value[];
  private readonly marks: Uint8Array;
  private readonly map: MemoryMap;
  private readonly addresses: readonly number[];
  private readonly terms: Term[] = [];

  constructor(
    numbers: Numbers,
    private readonly program: Program,
    system: System,
    private rig: Rig,
  ) {
    const { cpu, target } = rig;
    const lost = (): Error => new program.KernelFault('the nucleus did not give a task back its registers and flags');
    this.registers = new SymbolicRegisters(numbers, cpu, lost);
    this.memory = cpu.memory as unknown as Value[];
    this.marks = (cpu.guards as Guards).marks;
    this.map = { system, symbol: target.firmware.symbol, tokens: rig.tokens };
    this.addresses = writableRam(cpu);
    for (const address of this.addresses) {
      const variable = numbers.variable(`the byte at ${hex(address)}`, 8, GROUP.unknown);
      this.unknowns.set(variable, address);
      this.terms.push(variable.term);
    }
  }

  /** From here on a byte that boot did not write may be read, and may hold anything. */
  adopt(booted: Rig): void {
    this.rig = booted;
    this.registers.attach(booted);
    for (const [index, address] of this.addresses.entries()) {
      if (this.marks[address] & MARK.unwritten) this.memory[address] = this.terms[index];
      this.marks[address] &= ~MARK.unwritten;
    }
  }

  byteAt(address: number): Value {
    return this.memory[address];
  }

  numberBytes(state: KernelState): NumberByte[] {
    return this.program.numberBytes(this.map, state);
  }

  /** The first field that does not hold what the state calls for. */
  misfit(state: KernelState): string | undefined {
    const wrong = this.numberBytes(state).find(({ address, value }) => !equal(this.memory[address], value));
    return wrong && `${wrong.field} holds ${this.memory[wrong.address]}, not ${wrong.value}`;
  }

  /** What the structure keeps of RAM, and a text that tells this structure from any other. */
  describe(state: KernelState): { known: KnownBytes; key: string } {
    const { cpu } = this.rig;
    [cpu.pc, cpu.sp] = [concrete(cpu.pc), concrete(cpu.sp)];
    const known: Value[] = [];
    for (const address of this.program.linkAddresses(this.map, state)) {
      const byte = this.memory[address];
      if (!(byte instanceof Term && byte.groups & (GROUP.unknown | GROUP.registers)))
        known.push(address, concrete(byte));
    }
    for (const [index, { name }] of state.tasks.entries()) this.keepStack(index, name === state.running, known);
    let key = `${cpu.pc} ${cpu.sp} ${cpu.halted} ${Object.values(cpu.interrupts)} `;
    for (const each of known)
      key += each instanceof Term ? `${String.fromCharCode(0)}${each.id};` : String.fromCharCode(each + 1);
    return { known, key };
  }

  /** A snapshot has no room for symbolic bytes, and `enter` does not use its RAM. */
  save(known: KnownBytes): GeneralNucleus {
    const { memory, addresses } = this;
    const before = addresses.map((address) => memory[address]);
    for (const address of addresses) memory[address] = 0;
    // `enter` replaces the registers, and a call's arguments have been used. No other number may outlive its path.
    const { cpu, agents, ...rest } = this.rig.save();
    const snapshot = { cpu, agents, ...mapLeaves(rest, (leaf) => (leaf instanceof Term ? onlyValue(leaf) : leaf)) };
    for (const [index, address] of addresses.entries()) memory[address] = before[index];
    return { known, snapshot, garbage: this.registers.garbage };
  }

  enter({ known, snapshot, garbage }: GeneralNucleus, numbers: readonly NumberByte[]): void {
    const { memory, addresses, terms } = this;
    this.rig.restore(snapshot);
    for (let at = 0; at < addresses.length; at++) memory[addresses[at]] = terms[at];
    for (let at = 0; at < known.length; at += 2) memory[known[at] as number] = known[at + 1];
    for (const { address, value } of numbers) memory[address] = value;
    this.registers.garbage = garbage;
    this.registers.fill();
  }

  /** Return addresses, parameters and a preempted task's registers. A task that waits in a call has no registers. */
  private keepStack(index: number, runs: boolean, known: Value[]): void {
    const { memory } = this;
    const { cpu, target } = this.rig;
    const { TASK_SP_LO, TASK_SP_HI, FRAME_PC, LK_RESULT } = target.firmware.layout;
    const word = (low: number, high: number): number => concrete(memory[low]) | (concrete(memory[high]) << 8);
    const { start, end } = target.ram.taskStacks[index];
    const sp = runs ? cpu.sp : word(TASK_SP_LO + index + 1, TASK_SP_HI + index + 1);
    const inCall = !runs && word((sp + FRAME_PC) % TOP, (sp + FRAME_PC + 1) % TOP) === LK_RESULT;
    for (let address = Math.max(start, inCall ? sp + FRAME_PC : sp); address < end; address++) {
      const byte = memory[address];
      if (!(byte instanceof Term) || byte.groups === GROUP.registers) known.push(address, byte);
    }
  }
}
