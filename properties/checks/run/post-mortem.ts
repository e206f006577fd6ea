// What a problem shows of the CPU: its registers, the calls on its stack and its last instructions.

import { type Cpu, isCall } from '../../../emulator/cpu/index.js';
import type { Checker } from './checker.js';
import type { CpuContext } from './cpu-context.js';
import { disassemble } from './disassembly.js';
import type { Program } from './program.js';
import type { Executed, Place, Problem } from './result.js';

const INSTRUCTIONS_SHOWN: number = 12;
const CALLS_SHOWN: number = 16;
/** An unchecked run does not know where its stack ends. */
const UNKNOWN_STACK: number = 32;
const CALL_SIZE: number = 3;

export function withPostMortem(problem: Problem, cpu: Cpu, checker: Checker | null): Problem {
  const { a, f, bc, de, hl, sp, pc } = cpu;
  const calls = checker?.calls() ?? callsOnStack(cpu, undefined, sp, sp === 0 ? 0 : sp + UNKNOWN_STACK);
  const lastInstructions = checker
    ? lastExecuted(checker.context, problem)
    : [{ place: { address: pc }, text: disassemble(cpu.memory, pc) }];
  return { ...problem, registers: { a, f, bc, de, hl, sp, pc }, calls, lastInstructions };
}

/** The 8085 keeps no chain of frames, so a word counts as a return address if it points just past a CALL. */
export function callsOnStack(cpu: Cpu, program: Program | undefined, sp: number, end: number): Place[] {
  const calls: Place[] = [];
  for (let at = sp; at + 1 < Math.min(end, 0x10000) && calls.length < CALLS_SHOWN; at++) {
    const site = cpu.word(at) - CALL_SIZE;
    if (site < 0 || !isCall(cpu.memory[site]) || program?.isInstruction(site) === false) continue;
    calls.push(program?.place(site) ?? { address: site });
    at += 1;
  }
  return calls;
}

/** For a problem of the program's, the nucleus's instructions are only counted. */
function lastExecuted(context: CpuContext, { kind, place }: Problem): Executed[] {
  const { trace, program, cpu } = context;
  const all = kind === 'nucleus-fault' || context.lastOwn() === undefined;
  const shown: { address: number; skipped: number }[] = [];
  let skipped = 0;
  // A race is found just before its instruction runs.
  const next = kind === 'data-race' && place.address === cpu.pc ? [cpu.pc] : [];
  for (const address of [...trace.addresses(), ...next]) {
    if (all || context.isUsers(address)) shown.push({ address, skipped });
    skipped = all || context.isUsers(address) ? 0 : skipped + 1;
  }
  return shown.slice(-INSTRUCTIONS_SHOWN).map(
    ({ address, skipped }, index: number): Executed => ({
      place: program.place(address),
      text: disassemble(cpu.memory, address, program),
      ...(skipped > 0 && index > 0 && { skipped }),
    }),
  );
}
