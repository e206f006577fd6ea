// Facts from Intel's manuals and the published undocumented behaviour. The documented instructions are also compared,
// case by case, with an independent 8085 in properties/bench/emulator.test.ts.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Coverage, Cpu, copyRegisters, FLAG, Guards, isConditional, NO_PORTS, Registers, Trace } from './index.js';
import { cpuWith, step } from './test-support.js';

const { carry: CY, overflow: V, parity: P, halfCarry: AC, k: K, zero: Z, sign: S } = FLAG;

/** By opcode; `x/y` is with all flags clear, and with all set. */
const T_STATES = `
  4    10 7    6  4    4  7  4  10   10 7    6  4    4    7 4
  7    10 7    6  4    4  7  4  10   10 7    6  4    4    7 4
  4    10 16   6  4    4  7  4  10   10 16   6  4    4    7 4
  4    10 13   6  10   10 10 4  10   10 13   6  4    4    7 4
  ${'4 4 4 4 4 4 7 4 '.repeat(6)} 7 7 7 7 7 7 5 7 ${'4 4 4 4 4 4 7 4 '.repeat(9)}
  12/6 10 10/7 10 18/9 12 7  12 6/12 10 7/10 6/12 9/18 18   7 12
  12/6 10 10/7 10 18/9 12 7  12 6/12 10 7/10 10   9/18 10/7 7 12
  12/6 10 10/7 16 18/9 12 7  12 6/12 6  7/10 4    9/18 10   7 12
  12/6 10 10/7 4  18/9 12 7  12 6/12 6  7/10 4    9/18 7/10 7 12`
  .trim()
  .split(/\s+/);

describe('every opcode', () => {
  const cpu = new Cpu(NO_PORTS);
  const states = (opcode: number, f: number) => {
    cpu.reset();
    Object.assign(cpu, { f, sp: 0x9000, hl: 0x8000, cycles: 0 });
    cpu.memory[0] = opcode;
    step(cpu);
    return cpu.cycles;
  };

  it('takes the T-states of the data sheet', () => {
    const measured = Array.from({ length: 256 }, (_, op) => [...new Set([states(op, 0), states(op, 0xf7)])].join('/'));
    expect(measured).toEqual(T_STATES);
  });

  it('is called conditional exactly if its time depends on the flags', () => {
    expect(T_STATES.map((_, opcode) => isConditional(opcode))).toEqual(T_STATES.map((time) => time.includes('/')));
  });

  it('does the same with all checks on as with none', () => {
    const checked = new Cpu(NO_PORTS);
    Object.assign(checked, { guards: new Guards(), coverage: new Coverage(), trace: new Trace(4) });
    const noise = fc.sample(fc.nat(255), { seed: 1, numRuns: 4093 });
    for (const each of [cpu, checked]) {
      each.memory.set(each.memory.map((_, at) => noise[at % noise.length]));
      Object.assign(each, new Registers(), { cycles: 0 });
      for (let start = 0; start < noise.length; start++) {
        Object.assign(each, { pc: start, halted: false });
        step(each, 8);
      }
    }
    expect(copyRegisters(checked, new Registers())).toEqual(copyRegisters(cpu, new Registers()));
    expect(checked.cycles).toBe(cpu.cycles);
    expect(Buffer.compare(checked.memory, cpu.memory)).toBe(0);
  });
});

describe('one instruction', () => {
  it.each<[string, string, Partial<Registers>, Partial<Registers>]>([
    ['ANA always sets AC', 'ANI 0', { a: 0, f: CY | V }, { f: Z | AC | P }],
    ['a subtraction sets AC without a borrow', 'SUI 1', { a: 0x12 }, { a: 0x11, f: AC | P }],
    ['a subtraction clears AC with a borrow', 'SUI 3', { a: 0x12 }, { a: 0x0f, f: P }],
    ['an overflow sets V, and K is V xor sign', 'ADI 1', { a: 0x7f }, { a: 0x80, f: S | AC | V }],
    ['K after CMP is signed less-than', 'CPI 1', { a: 0x80 }, { a: 0x80, f: K | V }],
    ['DAA corrects both digits', 'DAA', { a: 0x9a }, { a: 0, f: Z | AC | P | CY }],
    ['DAA never clears CY', 'DAA', { a: 0x01, f: CY }, { a: 0x61, f: CY }],
    ['INX sets K on a wrap', 'INX B', { bc: 0xffff }, { bc: 0, f: K }],
    ['DCX clears K without one', 'DCX D', { de: 1, f: K | Z }, { de: 0, f: Z }],
    ['flag bit 3 is always 0', 'POP PSW | DW 0FFFFH', { sp: 1 }, { a: 0xff, f: 0xf7 }],
    ['DSUB borrows', 'DB 08H', { hl: 0x1000, bc: 0x1001 }, { hl: 0xffff, f: S | K | P | CY }],
    ['DSUB sets Z for a zero word', 'DB 08H', { hl: 0x1234, bc: 0x1234 }, { hl: 0, f: Z | AC | P }],
    ['DSUB clears Z for a zero high byte', 'DB 08H', { hl: 0x1235, bc: 0x1234 }, { hl: 1, f: AC | P }],
    ['ARHL keeps the sign', 'DB 10H', { hl: 0x8003 }, { hl: 0xc001, f: CY }],
    ['RDEL rotates through CY', 'DB 18H', { de: 0xc000, f: CY }, { de: 0x8001, f: CY }],
    ['LDHI adds to HL', 'DB 28H,0FFH', { hl: 0xff02 }, { de: 1, f: 0, pc: 2 }],
    ['LDSI adds to SP', 'DB 38H,4', { sp: 0x8000 }, { de: 0x8004, pc: 2 }],
    ['LHLX loads through DE', 'DB 0EDH | DW 1234H', { de: 1 }, { hl: 0x1234 }],
    ['RSTV calls 40H on overflow', 'DB 0CBH', { f: V }, { pc: 0x40, sp: 0x8ffe }],
    ['RSTV does nothing without', 'DB 0CBH', { f: 0xf7 & ~V }, { pc: 1, sp: 0x9000 }],
    ['JK jumps on K', 'DB 0FDH | DW 1234H', { f: K }, { pc: 0x1234 }],
    ['JNK does not', 'DB 0DDH | DW 1234H', { f: K }, { pc: 3 }],
    ['CALL reads its address before the push overwrites it', 'CALL 1234H', { sp: 3 }, { pc: 0x1234 }],
    [
      'operands wrap round the top of memory',
      'DB 12H | ORG 0FFFEH | DB 21H,34H',
      { pc: 0xfffe },
      { hl: 0x1234, pc: 1 },
    ],
  ])('%s', (_, source, before, after) => {
    const cpu = Object.assign(cpuWith(source), before);
    step(cpu);
    expect(copyRegisters(cpu, new Registers())).toMatchObject(after);
  });

  it('SHLX stores through DE', () => {
    const cpu = Object.assign(cpuWith('DB 0D9H'), { de: 0xffff, hl: 0x1234 });
    step(cpu);
    expect(cpu.word(0xffff)).toBe(0x1234);
  });
});

describe('a run', () => {
  it('ends with the instruction that reaches its T-state', () => {
    const cpu = cpuWith('TOP: JMP TOP');
    expect([cpu.run(25), cpu.cycles, cpu.instructions]).toEqual(['time', 30, 3]);
    expect([cpu.run(30), cpu.cycles]).toEqual(['time', 30]);
  });

  it('counts T-states past 32 bits', () => {
    const cpu = Object.assign(cpuWith('TOP: JMP TOP'), { cycles: 2 ** 40 });
    cpu.run(2 ** 40 + 100);
    expect(cpu.cycles).toBe(2 ** 40 + 100);
  });

  it('can be stopped by a port, once the instruction is complete', () => {
    const written: number[][] = [];
    const read = (port: number) => {
      cpu.stop();
      return port + 1;
    };
    const cpu = cpuWith('IN 5 | OUT 9 | HLT', {
      read,
      write: (port, value) => written.push([port, value, cpu.cycles]),
    });
    expect([cpu.run(), cpu.a, cpu.pc]).toEqual(['stopped', 6, 2]);
    expect([cpu.run(), written]).toEqual(['halt', [[9, 6, 20]]]);
  });
});
