// The EPROM under test, but for the tables: the whole nucleus and the agent, linked once for any number of systems.

import { readFileSync } from 'node:fs';
import { RAM_START } from '../../../emulator/board/index.js';
import { type Annotations, type Coverage, isConditional, MARK } from '../../../emulator/cpu/index.js';
import { assemble } from '../../../emulator/toolchain/assembler/assemble.js';
import type { Image, PlacedModule } from '../../../emulator/toolchain/linker/image.js';
import { link } from '../../../emulator/toolchain/linker/link.js';
import { type ObjectModule, positionOf } from '../../../emulator/toolchain/linker/module.js';
import { memoryReader } from '../../../emulator/toolchain/text/files.js';
import type { ExecutedLine, InstructionCoverage, NucleusCoverage } from '../../../model/vocabulary/index.js';
import { type LinkedNucleus, linkedNucleus, readAnnotations } from '../annotations.js';
import { type Layout, readLayout, type SymbolTable, symbolTable } from '../layout.js';
import { assembleNucleus, type NucleusSources, withInputErrors } from '../sources.js';

/** The ports through which agent.asm talks to the host. A word takes two, low byte first. */
export const PORT = {
  started: 0x40,
  ready: 0x41,
  command: 0x42,
  result: 0x43,
  signed: 0x44,
  line: 0x45,
  rst55: 0x46,
  rst65: 0x48,
  stacked: 0x4a,
  routine: 0x4c,
  bc: 0x4e,
  de: 0x50,
  hl: 0x52,
} as const;

export const PORT_COUNT: number = PORT.hl + 2 - PORT.started;

/** What the command port reads. */
export const COMMAND = { none: 0, inRegisters: 1, withStack: 2 } as const;

/** Exchanges share the disable and enable routines beyond this many. */
export const LINE_ROUTINE_PAIRS: number = 16;
export const LINE_ROUTINE_BYTES: number = 5;

const PORTS_INCLUDE: string = [
  ...Object.entries(PORT).map(([name, port]: [string, number]): string => `PORT_${name} EQU ${port}`),
  `LINE_ROUTINE_PAIRS EQU ${LINE_ROUTINE_PAIRS}`,
].join('\n');

/** The marks of a byte that a program has no business with. */
export const FORBIDDEN: number = MARK.readOnly | MARK.unwritten | MARK.noExecute;

const AGENT_FILE = 'agent.asm';
/** Where agent.asm puts the tables. */
const CODE_LIMIT = 0x2000;

let agent: ObjectModule | undefined;

export class Firmware {
  readonly symbol: SymbolTable;
  readonly layout: Layout;
  /** Those of the nucleus. */
  readonly modules: readonly PlacedModule[];
  /** Every instruction of the nucleus, by address and in that order. */
  readonly instructions: ReadonlyMap<number, ExecutedLine>;
  readonly linked: LinkedNucleus;
  readonly annotations: Annotations;
  readonly image: Image;
  readonly sources: NucleusSources;

  constructor(replacements?: NucleusSources) {
    const { sources, core, managers } = assembleNucleus(replacements);
    this.sources = sources;
    agent ??= assembleAgent();
    const modules = [...core, ...managers, agent];
    this.image = withInputErrors((): Image => link(modules, { codeLimit: CODE_LIMIT }));
    this.symbol = symbolTable(this.image.modules);
    this.layout = readLayout(this.symbol);
    this.modules = this.image.modules.filter(({ file }: PlacedModule): boolean => file !== AGENT_FILE);
    this.instructions = listInstructions(this.image, sources);
    this.linked = linkedNucleus(this.image, sources);
    this.annotations = readAnnotations(this.linked);
  }

  /** Fills the EPROM, lets only its instructions run, and forbids all RAM. */
  burn(memory: Uint8Array, marks: Uint8Array): void {
    memory.set(this.image.memory.subarray(0, RAM_START));
    marks.fill(FORBIDDEN);
    const [userStart, userEnd] = [this.symbol('USER_ROUTINES'), this.symbol('USER_END')];
    for (const { address, size, kind } of this.image.lines) {
      marks.fill(MARK.noExecute, address, address + size);
      if (kind === 'code') marks[address] = address >= userStart && address < userEnd ? MARK.user : 0;
    }
  }

  /** `moved` gives the address at which an instruction's counts are. */
  coverage({ executed, taken }: Coverage, moved: (address: number) => number): NucleusCoverage {
    const instructions = [...this.instructions].map(
      ([address, { file, line }]: [number, ExecutedLine]): InstructionCoverage => ({
        file,
        line,
        runs: executed[moved(address)],
        taken: isConditional(this.image.memory[address]) ? taken[moved(address)] : null,
      }),
    );
    return { sources: this.sources, instructions };
  }
}

function assembleAgent(): ObjectModule {
  const text = readFileSync(new URL(AGENT_FILE, import.meta.url), 'utf8');
  return assemble(AGENT_FILE, memoryReader({ [AGENT_FILE]: text, 'ports.inc': PORTS_INCLUDE }));
}

function listInstructions({ lines }: Image, sources: NucleusSources): Map<number, ExecutedLine> {
  const texts = new Map(Object.keys(sources).map((file: string) => [file, sources[file].split(/\r?\n/)] as const));
  const instructions = new Map<number, ExecutedLine>();
  for (const { address, kind, source } of lines) {
    const { file, line } = positionOf(source);
    const text = texts.get(file)?.[line - 1];
    if (kind === 'code' && text !== undefined) instructions.set(address, { file, line, text });
  }
  return instructions;
}
