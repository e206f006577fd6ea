import { describe, expect, it } from 'vitest';
import { Coverage, describeFault, type Fault, Guards, MARK, restoreCpu, saveCpu, Trace } from './index.js';
import { cpuWith, step } from './test-support.js';

/** EPROM below 8000H, a protected byte at 8000H, an unwritten one at 8001H, and two touching stacks of 8 bytes. */
function guarded(source: string) {
  const cpu = cpuWith(`${source} | HLT`);
  const guards = new Guards();
  guards.mark(MARK.readOnly, 0x8000);
  guards.mark(MARK.unwritten, 0x8001);
  guards.mark(MARK.noExecute, 0x1000, 0x10000);
  const upper = guards.addStack('upper', 0x8ff8, 0x9000);
  const lower = guards.addStack('lower', 0x8ff0, 0x8ff8);
  guards.stacks.select(cpu.sp);
  return { cpu: Object.assign(cpu, { guards, romSize: 0x8000 }), guards, upper, lower };
}

describe('a guard', () => {
  it.each<[string, Fault['kind'], number, number]>([
    ['NOP | STA 7FFFH', 'rom-write', 1, 0x7fff],
    ['NOP | SHLD 0FFFFH', 'rom-write', 1, 0],
    ['LXI H,8000H | INR M', 'forbidden-write', 3, 0x8000],
    ['NOP | LHLD 8000H', 'unwritten-read', 1, 0x8001],
    ['JMP 1000H', 'not-code', 0x1000, 0x1000],
    ['STA 8FF7H | NOP', 'foreign-stack-write', 0, 0x8ff7],
    ['LXI SP,8FF8H | STA 8FF8H', 'foreign-stack-write', 3, 0x8ff8],
    ['LXI SP,0A000H | STA 8FF8H', 'foreign-stack-write', 3, 0x8ff8],
    ['TOP: CALL TOP', 'stack-overflow', 0, 0x8ff6],
    ['LXI SP,8FF8H | TOP: CALL TOP', 'stack-overflow', 3, 0x8fee],
    ['TOP: DCX SP | JMP TOP', 'stack-overflow', 0, 0x8ff7],
    ['NOP | POP B', 'stack-underflow', 1, 0x9002],
  ])('stops %s as %s', (source, kind, pc, address) => {
    const { cpu } = guarded(source);
    expect([cpu.run(1000), cpu.fault]).toEqual(['fault', { kind, pc, address }]);
  });

  it('allows what it should', () => {
    const { cpu } = guarded('LDA 8000H | STA 8001H | LDA 8001H | STA 8FF8H | LDA 8FF0H | LXI SP,8FF8H | STA 8FF0H');
    expect(cpu.run()).toBe('halt');
  });

  it("keeps privileged memory from users' code alone", () => {
    const { cpu, guards } = guarded('STA 8002H | STA 8002H');
    guards.mark(MARK.privileged, 0x8002);
    guards.mark(MARK.user, 3, 6);
    expect([cpu.run(), cpu.fault]).toEqual(['fault', { kind: 'forbidden-write', pc: 3, address: 0x8002 }]);
  });

  it('keeps EPROM unchanged even when guards are off', () => {
    const cpu = Object.assign(cpuWith('MVI A,1 | STA 100H'), { romSize: 0x8000 });
    expect([cpu.run(), cpu.memory[0x100]]).toEqual(['fault', 0]);
    expect(describeFault(cpu.fault as Fault)).toBe('wrote to EPROM at 0100H');
  });

  it.each([0x8ff8, 0x8ff0])('checks the push of an interrupt at the bottom of the stack at %i', (sp) => {
    const { cpu, guards } = guarded('NOP');
    guards.stacks.select(sp + 1);
    cpu.sp = sp;
    cpu.interrupts.setTrap(true);
    expect([cpu.run(), cpu.fault]).toEqual(['fault', { kind: 'stack-overflow', pc: 0, address: sp - 2 }]);
  });
});

describe('stacks', () => {
  it('each keep their low-water mark', () => {
    const { cpu, upper, lower } = guarded('PUSH B | PUSH B | POP B | LXI H,8FF8H | SPHL | PUSH B | POP B');
    cpu.run();
    expect([upper.lowWater, lower.lowWater]).toEqual([0x8ffc, 0x8ff6]);
  });

  it('may end at the top of memory', () => {
    const { cpu, guards } = guarded('LXI SP,0 | PUSH B | POP B | POP B');
    const top = guards.addStack('top', 0xff00, 0x10000);
    cpu.run();
    expect([top.lowWater, cpu.fault]).toEqual([0xfffe, { kind: 'stack-underflow', pc: 5, address: 2 }]);
  });

  it("cannot be changed by users' code, whose SPHL is an overrun", () => {
    const { cpu, guards } = guarded('LXI H,-10 | DAD SP | SPHL');
    guards.mark(MARK.user, 0, 0x100);
    cpu.run();
    expect(cpu.fault).toEqual({ kind: 'stack-overflow', pc: 4, address: 0x8ff6 });
  });
});

describe('a breakpoint', () => {
  it('stops once before each time its instruction runs', () => {
    const { cpu, guards } = guarded('TOP: INR A | JMP TOP');
    guards.mark(MARK.breakpoint | MARK.user, 0);
    const stops = [1, 2, 3].map(() => [cpu.run(), cpu.a]);
    expect(stops).toEqual([0, 1, 2].map((a) => ['breakpoint', a]));
  });

  it('stops again if an interrupt comes in between', () => {
    const { cpu, guards } = guarded('NOP | HLT | ORG 24H | RET');
    guards.mark(MARK.breakpoint, 0);
    cpu.run();
    cpu.interrupts.setTrap(true);
    expect([cpu.run(), cpu.instructions, cpu.run()]).toEqual(['breakpoint', 2, 'halt']);
  });

  it('does not shorten the delay of EI', () => {
    const { cpu, guards } = guarded('EI | NOP');
    guards.mark(MARK.breakpoint, 1);
    cpu.interrupts.intr = { rst: 7 };
    expect(cpu.run()).toBe('breakpoint');
    step(cpu, 2);
    expect(cpu.word(cpu.sp)).toBe(2);
  });
});

it('coverage counts instructions and branches, and the trace keeps the latest', () => {
  const { cpu } = guarded('MVI B,3 | TOP: DCR B | JNZ TOP');
  const [coverage, trace] = [new Coverage(), new Trace(3)];
  Object.assign(cpu, { coverage, trace }).run();
  expect([...coverage.executed.subarray(0, 7)]).toEqual([1, 0, 3, 3, 0, 0, 1]);
  expect([coverage.taken[3], trace.addresses()]).toEqual([2, [3, 2, 3, 6]]);
});

it('a snapshot brings back registers, interrupts, memory, what was unwritten and the stack', () => {
  const { cpu, guards, upper } = guarded('INR A | STA 8001H | LXI SP,8FF8H | EI');
  const view = () => structuredClone([cpu.a, cpu.pc, cpu.cycles, cpu.halted, cpu.interrupts, cpu.memory[0x8001]]);
  const [before, snapshot] = [view(), saveCpu(cpu, 0x8000, 0x9000)];
  cpu.run();
  restoreCpu(cpu, snapshot);
  expect([view(), guards.marks[0x8001], guards.stacks.current]).toEqual([
    before,
    MARK.unwritten | MARK.noExecute,
    upper,
  ]);
});
