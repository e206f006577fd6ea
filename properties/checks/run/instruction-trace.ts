// A line for each instruction of a run, by a breakpoint at every address. A run without it pays nothing.

import { RAM_START } from '../../../emulator/board/index.js';
import { type Cpu, Guards, type InterruptSource, MARK } from '../../../emulator/cpu/index.js';
import { hexDigits } from '../../../emulator/toolchain/text/words.js';
import type { CpuContext } from './cpu-context.js';
import { disassemble } from './disassembly.js';

const WORDS = ['bc', 'de', 'hl', 'sp'] as const;

export class InstructionTrace {
  /** By address in EPROM, the part of the line that is always the same. */
  private readonly known: Map<number, string> = new Map();
  private readonly nameWidth: number;

  constructor(
    private readonly cpu: Cpu,
    private readonly context: CpuContext | undefined,
    private readonly write: (line: string) => void,
  ) {
    cpu.guards ??= new Guards();
    cpu.guards.mark(MARK.breakpoint, 0, 0x10000);
    this.nameWidth = Math.max(1, ...(context?.taskStacks ?? []).map(({ name }) => name.length));
  }

  beforeInstruction(): void {
    const { cpu } = this;
    const words = WORDS.map((name): string => `${name.toUpperCase()}=${hexDigits(cpu[name], 4)}`).join(' ');
    const fixed = this.known.get(cpu.pc) ?? this.describe(cpu.pc);
    if (cpu.pc < RAM_START) this.known.set(cpu.pc, fixed);
    this.write(`${this.head()}  A=${hexDigits(cpu.a, 2)} F=${hexDigits(cpu.f, 2)} ${words}  ${fixed}`);
  }

  interrupted(source: InterruptSource): void {
    this.write(`${this.head()}  interrupt ${source}`);
  }

  private head(): string {
    return `${String(this.cpu.cycles).padStart(9)}  ${(this.context?.task ?? '-').padEnd(this.nameWidth)}`;
  }

  private describe(address: number): string {
    const program = this.context?.program;
    const { file, line, statement, symbol } = program?.place(address) ?? {};
    const source = file && `${file}${line === undefined ? `, statement ${statement}` : `:${line}`}`;
    const where = [source, symbol && `(${symbol})`].filter(Boolean).join(' ');
    return `${hexDigits(address, 4)}  ${disassemble(this.cpu.memory, address, program).padEnd(20)}  ${where}`.trimEnd();
  }
}
