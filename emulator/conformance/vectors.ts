// Runs step vectors, each twice: on the plain interpreter, and on the guarded one with every byte that the case does
// not list out of bounds. So both are checked, and so is that an instruction touches nothing else.

import { Cpu, describeFault, Guards, hex, MARK, type Registers } from '../cpu/index.js';
import type { Findings } from './result.js';
import type { Machine, PortAccess, Vector } from './vector-file.js';

const FAILURES_KEPT: number = 20;
const OUT_OF_BOUNDS: number = MARK.readOnly | MARK.unwritten;

export function checkVectors(vectors: Iterable<{ line: number; vector: Vector }>): Findings {
  const checker = new VectorChecker();
  const failures: string[] = [];
  let [cases, failed] = [0, 0];
  for (const { line, vector } of vectors) {
    cases += 1;
    const differences = checker.check(vector);
    if (differences.length > 0 && ++failed <= FAILURES_KEPT) {
      failures.push(`line ${line}${vector.name ? ` (${vector.name})` : ''}: ${differences.join('; ')}`);
    }
  }
  return { kind: 'vectors', cases, failed, failures, instructions: cases };
}

class VectorChecker {
  private readonly guards: Guards = new Guards();
  private input: number = 0;
  private accesses: PortAccess[] = [];
  private readonly cpu: Cpu = new Cpu({
    read: (port: number): number => {
      this.accesses.push([port, this.input, 'r']);
      return this.input;
    },
    write: (port: number, value: number): void => void this.accesses.push([port, value, 'w']),
  });

  constructor() {
    this.guards.mark(OUT_OF_BOUNDS, 0, 0x10000);
  }

  /** How the emulator differs from the case; empty if it does not. */
  check(vector: Vector): string[] {
    const listed = [...vector.initial.ram, ...vector.final.ram];
    for (const [address] of listed) this.guards.unmark(OUT_OF_BOUNDS, address);
    const guarded = this.step(vector, this.guards);
    const differences = guarded.length > 0 ? guarded : this.step(vector, null);
    for (const [address] of listed) this.guards.mark(OUT_OF_BOUNDS, address);
    return differences;
  }

  private step(vector: Vector, guards: Guards | null): string[] {
    const { cpu } = this;
    cpu.reset();
    Object.assign(cpu, registersOf(vector.initial), { guards, cycles: 0 });
    for (const [address] of vector.final.ram) cpu.memory[address] = 0;
    for (const [address, value] of vector.initial.ram) cpu.memory[address] = value;
    this.input = vector.ports?.[0]?.[1] ?? 0xff;
    this.accesses = [];
    const stopped = cpu.run(Number.POSITIVE_INFINITY, 1);
    if (stopped === 'fault' && cpu.fault) return [`${describeFault(cpu.fault)}: the case does not list that address`];
    return this.compare(vector);
  }

  private compare({ final, cycles, ports = [], flagMask = 0xff }: Vector): string[] {
    const { cpu } = this;
    const differences: string[] = [];
    const expect = (what: string, got: number, expected: number, digits: number): void => {
      if (got !== expected) differences.push(`${what} is ${hex(got, digits)}, not ${hex(expected, digits)}`);
    };
    const registers = registersOf(final);
    expect('A', cpu.a, registers.a, 2);
    expect('F', cpu.f & flagMask, registers.f & flagMask, 2);
    for (const pair of ['bc', 'de', 'hl', 'sp', 'pc'] as const)
      expect(pair.toUpperCase(), cpu[pair], registers[pair], 4);
    for (const [address, value] of final.ram) {
      if (cpu.memory[address] !== value) expect(`the byte at ${hex(address)}`, cpu.memory[address], value, 2);
    }
    if (cpu.cycles !== cycles) differences.push(`took ${cpu.cycles} T-states, not ${cycles}`);
    const [used, expected] = [JSON.stringify(this.accesses), JSON.stringify(ports)];
    if (used !== expected) differences.push(`used the ports ${used}, not ${expected}`);
    return differences;
  }
}

function registersOf({ a, f, b, c, d, e, h, l, sp, pc }: Machine): Registers {
  return { a, f, bc: (b << 8) | c, de: (d << 8) | e, hl: (h << 8) | l, sp, pc };
}
