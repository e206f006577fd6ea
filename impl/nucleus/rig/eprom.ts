// The EPROM of a target board. The firmware is linked once; to put its parts elsewhere, the code is copied and each
// address in it is written anew from the modules' fixups, which takes far less time than a link.

import { RAM_START } from '../../../emulator/board/index.js';
import { type Coverage, type Cpu, hex, MARK } from '../../../emulator/cpu/index.js';
import type { Image, PlacedModule } from '../../../emulator/toolchain/linker/image.js';
import { patch } from '../../../emulator/toolchain/linker/link.js';
import { byStart, type Fixup, type ObjectModule, type Range } from '../../../emulator/toolchain/linker/module.js';
import { type Environment, InputError } from '../../../model/vocabulary/index.js';
import type { Layout } from '../layout.js';
import { type Firmware, FORBIDDEN } from './firmware.js';
import { tooLarge } from './placement.js';

const PAGE = 0x100;

interface Reference {
  readonly fixup: Fixup;
  /** Its own address and that of its target, as linked. */
  readonly address: number;
  readonly target: number;
  readonly movesWith: 'code' | 'table' | 'config';
}

interface Part extends Range {
  readonly name: string;
}

export class Eprom {
  /** The firmware's, with the addresses that have moved. */
  layout: Layout;
  /** The address of the first disable routine. */
  routines: number;
  /** How far the relocatable code has moved. */
  offset: number = 0;
  /** Where that code was linked. */
  readonly code: Range;
  private config: number;
  /** What has been burnt for the present system. */
  private parts: readonly Part[] = [];
  /** The offset is rounded down to a multiple of this. */
  private readonly alignment: number;
  /** A nucleus with absolute code among or above the rest, or with no room to move, keeps the usual addresses. */
  private readonly movable: boolean;
  private readonly references: readonly Reference[];
  private readonly linkedMarks: Uint8Array;

  /** The firmware must be in the CPU's memory and in `marks` already. */
  constructor(
    private readonly firmware: Firmware,
    private readonly cpu: Pick<Cpu, 'memory'>,
    private readonly marks: Uint8Array,
    private readonly coverage: Coverage,
  ) {
    const { image, layout, symbol } = firmware;
    const used = image.modules.filter(({ code }: PlacedModule): boolean => code.end > code.start);
    this.code = { start: Math.min(...used.map(({ code }: PlacedModule) => code.start)), end: image.codeEnd };
    this.alignment = alignmentOf(image);
    this.movable = this.code.end + PAGE <= layout.SCH_TABLE && !hasAbsoluteFrom(image, this.code.start);
    this.references = image.linked.flatMap((_: ObjectModule, index: number) => referencesOf(image, index, this.code));
    this.linkedMarks = marks.slice(0, this.code.end);
    [this.layout, this.config, this.routines] = [layout, symbol('WB_CONFIG'), symbol('USER_LINES')];
  }

  /** Where an address of the linked firmware is now. */
  moved(address: number): number {
    return address >= this.code.start ? address + this.offset : address;
  }

  /** The reverse, for an address in the code. */
  linked(address: number): number {
    return address >= this.code.start ? address - this.offset : address;
  }

  /** Where a label is now. */
  readonly label = (name: string): number => this.moved(this.firmware.symbol(name));

  /** Decides where each part goes. Nothing is whole until `burn` has followed. */
  arrange(environment: Environment): void {
    const { codeOffset = 0, tableAt, configAt, routinesAt }: Environment = this.movable ? environment : {};
    const { layout, symbol } = this.firmware;
    const offset = codeOffset - (codeOffset % this.alignment);
    // The counts move with the instructions that they are of.
    for (const counts of offset === this.offset ? [] : [this.coverage.executed, this.coverage.taken]) {
      counts.copyWithin(this.code.start + offset, this.moved(this.code.start), this.moved(this.code.end));
    }
    this.offset = offset;
    this.config = configAt ?? symbol('WB_CONFIG');
    this.routines = routinesAt ?? this.label('USER_LINES');
    this.layout = {
      ...layout,
      SCH_TABLE: tableAt ?? layout.SCH_TABLE,
      SCH_IDLE_HALT: this.moved(layout.SCH_IDLE_HALT),
      LK_RESULT: this.moved(layout.LK_RESULT),
      WB_RETURNED: this.moved(layout.WB_RETURNED),
    };
  }

  /** Throws an `InputError` if the parts do not fit where they were put. */
  burn(table: readonly number[], config: readonly number[]): void {
    const { marks, code } = this;
    const { memory } = this.cpu;
    const [lines, linesEnd] = [this.label('USER_LINES'), this.label('USER_END')];
    const part = (name: string, start: number, size: number): Part => ({ name, start, end: start + size });
    const parts = [
      part('the code', this.moved(code.start), code.end - code.start),
      part('the scheduler table', this.layout.SCH_TABLE, table.length),
      part("Wboot's tables", this.config, config.length),
      ...(this.routines === lines ? [] : [part('the routines', this.routines, linesEnd - lines)]),
    ];
    requireFit([part('the vectors', 0, code.start), ...parts]);
    for (const { start, end } of [code, ...this.parts]) marks.fill(FORBIDDEN, start, end);
    this.parts = parts;

    memory.set(this.firmware.image.memory.subarray(code.start, code.end), this.moved(code.start));
    marks.set(this.linkedMarks.subarray(code.start), this.moved(code.start));
    const bases = { table: this.layout.SCH_TABLE, config: this.config };
    for (const { fixup, address, target, movesWith } of this.references) {
      patch(memory, this.moved(address), fixup, movesWith === 'code' ? target + this.offset : bases[movesWith]);
    }
    for (const bytes of [memory, marks]) bytes.copyWithin(this.routines, lines, linesEnd);
    this.burnData(table, bases.table);
    this.burnData(config, bases.config);
  }

  private burnData(bytes: readonly number[], address: number): void {
    this.cpu.memory.set(bytes, address);
    this.marks.fill(MARK.noExecute, address, address + bytes.length);
  }
}

function hasAbsoluteFrom({ linked }: Image, address: number): boolean {
  const contents = linked.flatMap((module: ObjectModule) => module.contents);
  return contents.some(({ segment, offset }) => segment === 'absolute' && offset >= address);
}

/** Code that asks for a place in its page moves by whole pages. */
function alignmentOf({ linked }: Image): number {
  return linked.every(({ segments }: ObjectModule) => segments.every(({ alignment }) => alignment === 'byte'))
    ? 1
    : PAGE;
}

function referencesOf({ linked, modules, symbols }: Image, index: number, code: Range): Reference[] {
  const { start } = modules[index].code;
  return linked[index].fixups.flatMap((fixup: Fixup): Reference[] => {
    const address = fixup.offset + (fixup.segment === 'code' ? start : 0);
    if ('segment' in fixup.target)
      return fixup.target.segment === 'code' ? [{ fixup, address, target: start, movesWith: 'code' }] : [];
    const { external } = fixup.target;
    const target = symbols.get(external) as number;
    if (external === 'SCH_TABLE') return [{ fixup, address, target, movesWith: 'table' }];
    if (external === 'WB_CONFIG') return [{ fixup, address, target, movesWith: 'config' }];
    const inCode = ({ publics }: ObjectModule): boolean =>
      publics.some(({ name, segment }) => name === external && segment === 'code');
    return target >= code.start && linked.some(inCode) ? [{ fixup, address, target, movesWith: 'code' }] : [];
  });
}

function requireFit(parts: readonly Part[]): void {
  const sorted = parts.toSorted(byStart);
  for (const [index, { name, end }] of sorted.entries()) {
    const next = sorted.at(index + 1);
    if (next === undefined && end > RAM_START) throw tooLarge('EPROM', end - RAM_START);
    if (next === undefined || end <= next.start) continue;
    const reason = `the environment puts ${next.name} on top of ${name}, at ${hex(next.start)}`;
    throw new InputError(reason, 'Change its addresses, or leave them out.');
  }
}
