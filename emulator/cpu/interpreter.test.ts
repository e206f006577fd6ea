import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Cpu, Guards, MARK, NO_PORTS, OPCODE, Trace } from './index.js';

const [NOP, INR_A, PUSH_B, POP_B] = [0x00, 0x3c, 0xc5, 0xc1];
const opcode = fc.constantFrom(
  OPCODE.ei,
  OPCODE.ei,
  OPCODE.di,
  OPCODE.di,
  OPCODE.rim,
  OPCODE.hlt,
  NOP,
  INR_A,
  PUSH_B,
  POP_B,
);
const mark = fc.constantFrom(0, 0, 0, 0, 0, 0, MARK.user, MARK.breakpoint);
const program = fc.array(fc.tuple(opcode, mark), { minLength: 40, maxLength: 40 });
const run = fc.record({
  states: fc.integer({ min: 1, max: 60 }),
  count: fc.integer({ min: 1, max: 12 }),
  tick: fc.nat(9),
});

function history(code, runs, listens) {
  const cpu = Object.assign(new Cpu(NO_PORTS), { guards: new Guards(), trace: new Trace(64), sp: 0x8000 });
  cpu.memory.set(code.map(([byte]) => byte));
  cpu.guards.marks.set(code.map(([, marks]) => marks));
  cpu.interrupts.masks = 0;
  // With a listener, the interpreter leaves every DI and EI to the CPU.
  if (listens) cpu.onInterruptsOpen = () => {};
  return runs.map(({ states, count, tick }) => {
    if (tick === 0) cpu.interrupts.pulseRst75();
    cpu.halted = false;
    const reason = cpu.run(cpu.cycles + states, count);
    const { pc, a, sp, cycles, userCycles, instructions, interrupts, interruptsOff, trace } = cpu;
    return JSON.stringify([
      reason,
      pc,
      a,
      sp,
      cycles,
      userCycles,
      instructions,
      interrupts,
      interruptsOff,
      trace.addresses(),
    ]);
  });
}

test('DI and EI have the same effects inside the interpreter as outside it, wherever a run ends', () => {
  fc.assert(
    fc.property(program, fc.array(run, { minLength: 8, maxLength: 8 }), (code, runs) => {
      expect(history(code, runs, false)).toEqual(history(code, runs, true));
    }),
    { seed: 1, numRuns: 400 },
  );
});
