// Joins the instruction set into one function: a single switch, with the registers in local variables. A check that
// is off is left out of its text, and so costs nothing. The text is made of this folder's constants and nothing else.
//
// Whatever needs the world outside (a port, a waiting interrupt, a guard that objects) ends the function, and `Cpu` takes
// over. So no interrupt can arise inside it, and it need not look for one. A kernel disables interrupts or loads SP every
// ten instructions or so; while nothing outside can notice, those do not end it.

import { arithmetic } from './arithmetic.js';
import { branches } from './branches.js';
import { Guards, MARK } from './guards.js';
import { type Access, after, type Instruction } from './instruction.js';
import { Interrupts } from './interrupts.js';
import { InterruptsOff } from './interrupts-off.js';
import { Coverage, Trace } from './profile.js';
import { FLAG_TABLES, Registers } from './registers.js';
import { transfers } from './transfers.js';

/** Why the interpreter returned. */
export const PAUSE = {
  /** It used up its T-states or instructions. */
  limit: 0,
  /** PC is at IN, OUT, EI, DI, HLT, RIM or SIM. */
  control: 1,
  /** PC is at a breakpoint, at what is not code, or across the border of users' code. */
  fetch: 2,
  /** The instruction at PC may not read or write `pauseAddress`. */
  read: 3,
  write: 4,
  /** The instruction at `pauseAddress` took SP out of the part of its stack used so far, or is users' and loaded it. */
  stackMoved: 5,
  /** The instruction at PC would break an annotation. */
  annotation: 6,
} as const;

/** What an interpreter works on. */
export class Core extends Registers {
  readonly memory: Uint8Array = new Uint8Array(0x10000);
  /** Writes below this address are faults. */
  romSize: number = 0;
  /** Each of these is off while null, and may be set at any time between two runs. */
  guards: Guards | null = null;
  coverage: Coverage | null = null;
  trace: Trace | null = null;
  readonly interrupts: Interrupts = new Interrupts();
  readonly interruptsOff: InterruptsOff = new InterruptsOff();
  /** Whether the interpreter may run DI and EI itself, and the time by the clock of `interruptsOff` as it starts. */
  quiet: boolean = false;
  startTime: number = 0;
  /** It returned after an EI of its own, and before the end of the instruction that follows. `eiLast`: before its start. */
  eiPending: boolean = false;
  eiLast: boolean = false;
  /** What the interpreter left of its allowance. */
  statesLeft: number = 0;
  instructionsLeft: number = 0;
  pauseAddress: number = 0;
}

type Interpreter = (core: Core, states: number, instructions: number) => number;

type Checks = Readonly<Record<'guards' | 'coverage' | 'trace', boolean>>;

const interpreters: (Interpreter | undefined)[] = new Array(8).fill(undefined);

/** The interpreter with just those checks that a core has on. `scratch` makes a spare one of the same class. */
export function interpreterFor({ guards, coverage, trace }: Core, scratch: () => Core): Interpreter {
  const key = (guards ? 1 : 0) | (coverage ? 2 : 0) | (trace ? 4 : 0);
  interpreters[key] ??= warmedUp(compile({ guards: !!guards, coverage: !!coverage, trace: !!trace }), scratch());
  return interpreters[key];
}

function pause(reason: number, address: string): string {
  return `{ reason = ${reason}; address = ${address}; break run; }`;
}

const PLAIN_ACCESS: Access = {
  load: (target: string, address: string): string => `${target} = memory[${address}];`,
  store: (address: string, value: string): string =>
    `x = ${address}; if (x < romSize) ${pause(PAUSE.write, 'x')} memory[x] = ${value};`,
};

const GUARDED_ACCESS: Access = {
  load: (target: string, address: string): string =>
    `x = ${address}; if ((marks[x] & ${MARK.unwritten}) !== 0) ${pause(PAUSE.read, 'x')} ${target} = memory[x];`,
  store: (address: string, value: string): string => `x = ${address}; m = marks[x];
    if ((m & (((x - stackStart) & 0xffff) < stackSize ? forbidding : forbiddingElsewhere)) !== 0
      || x < romSize) ${pause(PAUSE.write, 'x')}
    marks[x] = m & ${~MARK.unwritten}; memory[x] = ${value};`,
};

const READ_STACK: string = `stack = stacks.current; stackStart = stack.start | 0; stackSize = stacks.ownBytes | 0;
  lowWater = stack.lowWater | 0; stackUsed = (stack.end - lowWater) | 0;`;

const STACK_CHECKS: Record<NonNullable<Instruction['stack']>, string> = {
  moves: `if (((sp - lowWater) & 0xffff) > stackUsed) ${pause(PAUSE.stackMoved, 'x')}`,
  loads: `if (zone !== 0) ${pause(PAUSE.stackMoved, 'x')} stacks.select(sp); ${READ_STACK}`,
};

function switchCase({ opcode, size, states, effect, target, condition, stack }: Instruction, checks: Checks): string {
  const finish = (next: string, spent: number): string => `pc = ${next}; states = (states - ${spent}) | 0;`;
  const skip = condition
    ? `if (!(${condition.test})) { ${finish(after('pc', size), condition.states)} continue; }`
    : '';
  const count = condition && checks.coverage ? 'taken[pc] += 1;' : '';
  const end = finish(target ?? after('pc', size), states);
  const checkedEnd = stack && checks.guards ? `x = pc; ${end} ${STACK_CHECKS[stack]}` : end;
  return `case ${opcode}: ${skip} ${effect} ${count} ${checkedEnd} continue;`;
}

export const OPCODE = { rim: 0x20, sim: 0x30, hlt: 0x76, out: 0xd3, in: 0xdb, di: 0xf3, ei: 0xfb } as const;

// EI acts after the next instruction. So it sets the rest of the allowance `aside`, which makes the inner loop end just
// then. The last instruction of an allowance is left to `Cpu`, and that covers a DI or an EI straight after an EI.
const [DI, EI]: readonly string[] = [
  'if (core.interrupts.enabled) core.interruptsOff.begin(pc, endTime - states); core.interrupts.enabled = false;',
  'core.interrupts.enabled = true; aside = (instructions - 1) | 0; instructions = 1;',
].map(
  (effect: string): string => `if (!core.quiet || instructions === 0) ${pause(PAUSE.control, 'pc')}
    ${effect} pc = ${after('pc', 1)}; states = (states - 4) | 0; continue;`,
);

const REGISTERS: readonly string[] = ['a', 'f', 'bc', 'de', 'hl', 'sp', 'pc'];

const FETCH_MARKS: number = MARK.unwritten | MARK.noExecute | MARK.breakpoint | MARK.user;

type Part = 'setUp' | 'onFetch' | 'onExit';

/** For each check: what it sets up, what it does before every instruction, and what it does last. */
const CHECK_CODE: Record<keyof Checks, Partial<Record<Part, string>>> = {
  guards: {
    setUp: `const { marks, zone, stacks } = core.guards;
      const forbidding = core.guards.forbidding | 0, forbiddingElsewhere = forbidding | ${MARK.stack};
      let stack, stackStart, stackSize, lowWater, stackUsed; ${READ_STACK}`,
    onFetch: `if ((marks[pc] & ${FETCH_MARKS | MARK.annotated}) !== zone) {
      if ((marks[pc] & ${FETCH_MARKS}) !== zone) ${pause(PAUSE.fetch, 'pc')}
      if (!core.guards.annotations.pass(pc, hl)) ${pause(PAUSE.annotation, 'hl')}
    }`,
  },
  coverage: { setUp: 'const { executed, taken } = core.coverage;', onFetch: 'executed[pc] += 1;' },
  trace: {
    setUp:
      'const trace = core.trace, ring = trace.ring, last = ring.length - 1, first = trace.length & last; let at = first;',
    onFetch: 'ring[at & last] = pc; at = (at + 1) | 0;',
    onExit: 'trace.length += at - first;',
  },
};

/** All but those that `Cpu` runs itself. */
export function instructionSet(access: Access = PLAIN_ACCESS): Instruction[] {
  return [...transfers(access), ...arithmetic(access), ...branches(access)];
}

function compile(checks: Checks): Interpreter {
  const instructions = instructionSet(checks.guards ? GUARDED_ACCESS : PLAIN_ACCESS);
  const active = (Object.keys(CHECK_CODE) as (keyof Checks)[]).filter((name: keyof Checks): boolean => checks[name]);
  const checkCode = (part: Part): string =>
    active.map((name: keyof Checks): string => CHECK_CODE[name][part] ?? '').join('\n');
  const source = `'use strict';
    return function interpret(core, states, instructions) {
      const memory = core.memory, romSize = core.romSize | 0;
      ${REGISTERS.map((name: string): string => `let ${name} = core.${name} | 0;`).join(' ')}
      let v = 0, w = 0, r = 0, x = 0, m = 0, reason = ${PAUSE.limit}, address = 0;
      states |= 0; instructions |= 0;
      ${checkCode('setUp')}
      const endTime = core.startTime + states;
      let aside = -1;
      run: for (;;) {
        while (states > 0 && instructions > 0) {
          ${checkCode('onFetch')}
          instructions = (instructions - 1) | 0;
          switch (memory[pc]) {
            ${instructions.map((instruction: Instruction): string => switchCase(instruction, checks)).join('\n')}
            case ${OPCODE.di}: ${DI}
            case ${OPCODE.ei}: ${EI}
            default: ${pause(PAUSE.control, 'pc')}
          }
        }
        if (aside < 0 || instructions > 0) break;
        core.interruptsOff.end(pc, endTime - states); instructions = aside; aside = -1;
      }
      core.eiPending = aside >= 0; core.eiLast = aside >= 0 && instructions > 0;
      if (aside >= 0) instructions += aside;
      ${REGISTERS.map((name: string): string => `core.${name} = ${name};`).join(' ')}
      ${checkCode('onExit')}
      core.statesLeft = states; core.instructionsLeft = instructions; core.pauseAddress = address;
      return reason;
    };`;
  return new Function(...Object.keys(FLAG_TABLES), source)(...Object.values(FLAG_TABLES));
}

/**
 * V8 throws its machine code away whenever a case runs for the first time, and this function is slow to compile.
 * So every case runs now, both ways: twice, since V8 collects type feedback only after a while.
 */
function warmedUp(interpreter: Interpreter, core: Core): Interpreter {
  Object.assign(core, { guards: new Guards(), coverage: new Coverage(), trace: new Trace(1) });
  for (const flags of [0, 0xff, 0, 0xff]) {
    for (let opcode = 0; opcode < 0x100; opcode++) {
      Object.assign(core, { a: 0, f: flags, bc: 1, de: 1, hl: 1, sp: 0x100, pc: 0 });
      core.memory[0] = opcode;
      interpreter(core, 100, 1);
    }
  }
  core.memory.set([OPCODE.ei, 0, OPCODE.di, OPCODE.ei, OPCODE.hlt]);
  interpreter(Object.assign(core, { pc: 0, quiet: true }), 100, 9);
  return interpreter;
}
