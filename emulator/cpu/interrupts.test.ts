import { describe, expect, it } from 'vitest';
import { type Cpu, Guards, MARK } from './index.js';
import { cpuWith, step } from './test-support.js';

/** With interrupts on and unmasked, about to run `source` at 100H. The vectors hold NOPs. */
function enabled(source = 'NOP') {
  const cpu = cpuWith(`ORG 100H | ${source}`);
  cpu.pc = 0x100;
  Object.assign(cpu.interrupts, { enabled: true, masks: 0 });
  return cpu;
}

const RAISE = {
  trap: (cpu: Cpu) => cpu.interrupts.setTrap(true),
  rst75: (cpu: Cpu) => cpu.interrupts.pulseRst75(),
  rst65: (cpu: Cpu) => Object.assign(cpu.interrupts, { rst65: true }),
  rst55: (cpu: Cpu) => Object.assign(cpu.interrupts, { rst55: true }),
  intr: (cpu: Cpu) => Object.assign(cpu.interrupts, { intr: { rst: 1 } }),
};
const BY_PRIORITY = [
  ['trap', 0x24],
  ['rst75', 0x3c],
  ['rst65', 0x34],
  ['rst55', 0x2c],
  ['intr', 0x08],
] as const;

describe('taking an interrupt', () => {
  it.each(BY_PRIORITY)('%s comes before all below it, pushes PC, clears IE and costs 12', (source, vector) => {
    const cpu = enabled();
    const taken: string[] = [];
    cpu.onInterrupt = (each) => taken.push(each);
    for (const [lower] of BY_PRIORITY.slice(BY_PRIORITY.findIndex(([name]) => name === source))) RAISE[lower](cpu);
    step(cpu);
    expect([taken, cpu.pc, cpu.word(cpu.sp), cpu.sp]).toEqual([[source], vector, 0x100, 0x8ffe]);
    expect([cpu.cycles, cpu.interrupts.enabled]).toEqual([12, false]);
  });

  it('lets INTR be answered with a CALL, and no mask stop it', () => {
    const cpu = enabled();
    Object.assign(cpu.interrupts, { masks: 7, intr: { call: 0x1234 } });
    step(cpu);
    expect([cpu.pc, cpu.cycles]).toEqual([0x1234, 18]);
  });

  it('waits for the instruction after EI', () => {
    const cpu = enabled('DI | EI | NOP | NOP');
    step(cpu);
    RAISE.rst75(cpu);
    step(cpu, 3);
    expect([cpu.pc, cpu.word(cpu.sp)]).toEqual([0x3c, 0x103]);
  });

  it('gets no chance in EI DI, as DI acts at once', () => {
    const cpu = enabled('DI | EI | DI | NOP | HLT');
    step(cpu);
    RAISE.rst75(cpu);
    expect([cpu.run(), cpu.pc]).toEqual(['halt', 0x105]);
  });

  it('ends HLT, and returns after it', () => {
    const cpu = enabled('EI | HLT | NOP');
    expect([cpu.run(), cpu.run(), cpu.cycles]).toEqual(['halt', 'halt', 9]);
    RAISE.rst55(cpu);
    step(cpu);
    expect([cpu.halted, cpu.word(cpu.sp)]).toEqual([false, 0x102]);
  });

  it('follows at once the OUT that raised it', () => {
    const cpu: Cpu = cpuWith('EI | NOP | OUT 0 | NOP', { read: () => 0, write: () => RAISE.intr(cpu) });
    step(cpu, 4);
    expect([cpu.pc, cpu.word(cpu.sp)]).toEqual([8, 4]);
  });
});

describe('the inputs', () => {
  it.each([
    ['rst55', 1],
    ['rst65', 2],
    ['rst75', 4],
  ] as const)('%s is held back by its own mask alone', (source, mask) => {
    const cpu = enabled();
    RAISE[source](cpu);
    cpu.interrupts.sim(0x08 | mask);
    expect(cpu.interrupts.due()).toBeNull();
    cpu.interrupts.sim(0x0f & ~mask);
    expect(cpu.interrupts.due()).toBe(source);
  });

  it('RST 7.5 stays latched until it is taken, and two pulses are one', () => {
    const cpu = enabled();
    RAISE.rst75(cpu);
    RAISE.rst75(cpu);
    step(cpu);
    expect([cpu.pc, cpu.interrupts.rst75, cpu.interrupts.lostPulses]).toEqual([0x3c, false, 1]);
  });

  it('RST 6.5 is a level: taken again while it lasts, and forgotten once it falls', () => {
    const cpu = enabled('NOP | ORG 34H | EI | RET');
    RAISE.rst65(cpu);
    step(cpu, 4);
    expect(cpu.pc).toBe(0x34);
    cpu.interrupts.rst65 = false;
    step(cpu, 3);
    expect(cpu.pc).toBe(0x101);
  });

  it('TRAP ignores IE, and needs both an edge and a level', () => {
    const { interrupts } = cpuWith('');
    interrupts.setTrap(true);
    interrupts.setTrap(false);
    expect(interrupts.due()).toBeNull();
    interrupts.setTrap(true);
    expect(interrupts.due()).toBe('trap');
    interrupts.acknowledge('trap');
    interrupts.setTrap(true);
    expect(interrupts.due()).toBeNull();
  });

  it('reset sets all masks, and clears IE and the RST 7.5 latch', () => {
    const cpu = enabled();
    RAISE.rst75(cpu);
    cpu.reset();
    expect([cpu.pc, cpu.interrupts.rim()]).toEqual([0, 0x07]);
  });
});

describe('RIM and SIM', () => {
  it('RIM shows SID, the pending inputs though masked, IE and the masks', () => {
    const cpu = cpuWith('EI | RIM');
    Object.assign(cpu.interrupts, { sid: true, rst55: true });
    RAISE.rst75(cpu);
    step(cpu, 2);
    expect(cpu.a).toBe(0b1101_1111);
  });

  it('only the first RIM after TRAP shows the earlier IE', () => {
    const cpu = enabled('NOP | ORG 24H | RIM | MOV B,A | RIM');
    RAISE.trap(cpu);
    step(cpu, 4);
    expect([cpu.bc >> 8, cpu.a]).toEqual([0x08, 0x00]);
  });

  it.each([
    [0x82, { masks: 7, rst75: true, sod: false }],
    [0x0a, { masks: 2, rst75: true, sod: false }],
    [0x10, { masks: 7, rst75: false, sod: false }],
    [0xc0, { masks: 7, rst75: true, sod: true }],
  ])('SIM %i changes only what it enables', (a, after) => {
    const cpu = Object.assign(cpuWith('SIM'), { a });
    RAISE.rst75(cpu);
    step(cpu);
    expect(cpu.interrupts).toMatchObject(after);
  });
});

describe('the longest stretch with interrupts off', () => {
  it('runs from the first DI to the end of the instruction after EI', () => {
    const cpu = enabled('DI | EI | NOP | DI | XTHL | EI | DI | EI | INX H | DI | EI | HLT');
    cpu.run();
    expect(cpu.interruptsOff.longest).toEqual({ states: 4 + 16 + 4 + 4 + 4 + 6, from: 0x103, to: 0x109 });
  });

  it('does not count from reset', () => {
    const cpu = cpuWith('DI | XTHL | EI | HLT');
    cpu.run();
    expect(cpu.interruptsOff.longest.states).toBe(0);
  });

  it("includes taking the interrupt, and leaves out users' code", () => {
    const cpu = enabled('HLT | ORG 3CH | CALL 200H | EI | RET | ORG 200H | XTHL | XTHL | RET');
    cpu.guards = new Guards();
    cpu.guards.mark(MARK.user, 0x200, 0x300);
    RAISE.rst75(cpu);
    cpu.run();
    expect(cpu.interruptsOff.longest).toEqual({ states: 12 + 18 + 4 + 10, from: 0x3c, to: 0x100 });
    expect(cpu.userCycles).toBe(42);
  });
});
