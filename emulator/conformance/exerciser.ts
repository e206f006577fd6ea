// Runs a CP/M program on just enough of CP/M for an instruction exerciser: the console, and the way back.

import { isDeepStrictEqual } from 'node:util';
import { Cpu, copyRegisters, hex, NO_PORTS, Registers } from '../cpu/index.js';
import type { Findings } from './result.js';

export interface ExerciserOptions {
  readonly maxInstructions: number;
  /** Gets the console's text as it is printed. */
  readonly print: (text: string) => void;
}

const [HLT, JMP, RET] = [0x76, 0xc3, 0xc9];
const WARM_BOOT: number = 0x0000;
const BDOS_CALL: number = 0x0005;
const PROGRAM_START: number = 0x0100;
const BDOS: number = 0xfe00;
const CALL = { exit: 0, printCharacter: 2, printString: 9 } as const;

export const MAX_PROGRAM_BYTES: number = BDOS - PROGRAM_START - 2;
const SUCCESS: RegExp = /\b(OK|PASS(ED)?|OPERATIONAL)\b/i;
const MAX_OUTPUT: number = 2 ** 20;
/** How many instructions run between two looks for an endless loop. */
const SLICE: number = 2 ** 20;

export function runExerciser(program: Uint8Array, options: ExerciserOptions): Findings {
  const machine = new CpmMachine(program, options);
  const problem = machine.run();
  if (machine.output !== '' && !machine.output.endsWith('\n')) options.print('\n');
  const lines = machine.output.split('\n').map((line: string): string => line.trim());
  const failures = [...lines.filter(reportsError), ...(problem ? [`the program ${problem}`] : [])];
  const passes = lines.filter((line: string): boolean => SUCCESS.test(line) && !reportsError(line));
  return {
    kind: 'exerciser',
    cases: passes.length + failures.length,
    failed: failures.length,
    failures,
    instructions: machine.cpu.instructions,
    output: machine.output,
  };
}

function reportsError(line: string): boolean {
  return /error|fail/i.test(line.replace(/\b(no|0) (errors?|failures?|failed)/gi, ''));
}

class CpmMachine {
  readonly cpu: Cpu = new Cpu(NO_PORTS);
  output: string = '';
  private printed: number = 0;
  private ended: boolean = false;
  /** The machine after 1, 2, 4, 8 ... slices. If it is ever the same again, it will go round for ever. */
  private landmark: { readonly registers: Registers; readonly memory: Uint8Array } | null = null;
  private slices: number = 0;

  constructor(
    program: Uint8Array,
    private readonly options: ExerciserOptions,
  ) {
    const { cpu } = this;
    // HLT is how the program comes back to us. It also fills the memory that a damaged program would run into.
    cpu.memory.fill(HLT, 0, PROGRAM_START).fill(HLT, BDOS - 4);
    cpu.memory.set([JMP, BDOS & 0xff, BDOS >> 8], BDOS_CALL);
    cpu.memory.set([WARM_BOOT & 0xff, WARM_BOOT >> 8, HLT, RET], BDOS - 2);
    cpu.memory.set(program, PROGRAM_START);
    cpu.pc = PROGRAM_START;
    cpu.sp = BDOS - 2;
  }

  /** Says what kept the program from ending, if anything did. */
  run(): string | null {
    const { cpu } = this;
    const { maxInstructions } = this.options;
    while (!this.ended) {
      const left = maxInstructions - cpu.instructions;
      if (left <= 0) return `did not end within ${maxInstructions} instructions (see --max-instructions)`;
      const halted = cpu.run(Number.POSITIVE_INFINITY, Math.min(left, SLICE)) === 'halt';
      const problem = halted ? this.serve((cpu.pc - 1) & 0xffff) : this.lookForLoop();
      if (problem !== null) return problem;
    }
    return null;
  }

  private serve(address: number): string | null {
    const { cpu } = this;
    const call = address === WARM_BOOT ? CALL.exit : cpu.bc & 0xff;
    if (address !== WARM_BOOT && address !== BDOS) return `halted, or ran out of its code, at ${hex(address)}`;
    cpu.halted = false;
    this.ended = call === CALL.exit;
    if (call === CALL.printCharacter) return this.print([cpu.de & 0xff]);
    if (call !== CALL.printString) return this.ended ? null : `made CP/M call ${call}; only 0, 2 and 9 are served`;
    const end = cpu.memory.indexOf('$'.charCodeAt(0), cpu.de);
    return end < 0
      ? `printed a string at ${hex(cpu.de)} that no $ ends`
      : this.print([...cpu.memory.subarray(cpu.de, end)]);
  }

  private print(bytes: readonly number[]): string | null {
    // The program's bytes must not steer the user's terminal. Dropped ones count too, or printing them would not end.
    const text = Buffer.from(bytes)
      .toString('latin1')
      .replace(/[^\t\n -~]/g, '');
    this.output += text;
    this.printed += Math.max(bytes.length, 1);
    this.options.print(text);
    return this.printed > MAX_OUTPUT ? `printed more than ${MAX_OUTPUT} characters` : null;
  }

  private lookForLoop(): string | null {
    const { cpu } = this;
    const now = { registers: copyRegisters(cpu, new Registers()), memory: cpu.memory };
    if (isDeepStrictEqual(now, this.landmark)) return `is in an endless loop at ${hex(cpu.pc)}`;
    this.slices += 1;
    if (Number.isInteger(Math.log2(this.slices))) this.landmark = { ...now, memory: cpu.memory.slice() };
    return null;
  }
}
