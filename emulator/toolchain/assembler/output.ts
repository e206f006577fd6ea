// The bytes of a module as they are laid down, with the line that each came from.

import type { Alignment, Fixup, Location, ObjectModule, Range, SourceLine, Statement } from '../linker/module.js';
import { SourceError } from '../text/errors.js';
import { MAX_BYTES, Meter } from './limits.js';
import type { Value } from './values.js';

export type OwnSegment = 'absolute' | 'code' | 'data';

interface Run extends Location {
  readonly bytes: number[];
}

/** Room for a value, which may be known only later. */
export interface Slot {
  readonly run: Run;
  readonly index: number;
  readonly size: 1 | 2;
}

interface Counter {
  offset: number;
  size: number;
  alignment: Alignment;
}

export class Output {
  segment: OwnSegment = 'absolute';
  stackSize: number = 0;
  private readonly counters: Record<OwnSegment, Counter> = {
    absolute: { offset: 0, size: 0, alignment: 'byte' },
    code: { offset: 0, size: 0, alignment: 'byte' },
    data: { offset: 0, size: 0, alignment: 'byte' },
  };
  private readonly bytesLaid: Meter = new Meter(MAX_BYTES, 'bytes of output');
  private wentBack: boolean = false;
  private phase?: number;
  private readonly runs: Run[] = [];
  private readonly reserved: Range[] = [];
  private readonly fixups: Fixup[] = [];
  private readonly statements: Statement[] = [];

  get offset(): number {
    return this.counters[this.segment].offset;
  }

  /** Until it is given no address, labels are as if the bytes from here on stood there. */
  runAt(address: number | undefined): void {
    this.phase = address === undefined ? undefined : address - this.offset;
  }

  get isPhased(): boolean {
    return this.phase !== undefined;
  }

  here(): Value {
    if (this.phase !== undefined) return { number: (this.offset + this.phase) & 0xffff };
    const number = this.offset & 0xffff;
    return this.segment === 'absolute' ? { number } : { number, target: { segment: this.segment } };
  }

  align(alignment: Alignment): void {
    this.counters[this.segment].alignment = alignment;
  }

  moveTo(offset: number): void {
    if (offset > 0x10000) throw new SourceError('the address passes 0FFFFH', 'Start lower, or take less room.');
    const counter = this.counters[this.segment];
    if (offset < counter.offset) this.wentBack = true;
    counter.offset = offset;
    counter.size = Math.max(counter.size, offset);
  }

  reserve(size: number): void {
    if (this.segment === 'absolute' && size > 0) this.reserved.push({ start: this.offset, end: this.offset + size });
    this.moveTo(this.offset + size);
  }

  append(size: 1 | 2): Slot {
    const { segment, offset } = this;
    let run = this.runs.at(-1);
    if (run?.segment !== segment || run.offset + run.bytes.length !== offset) {
      run = { segment, offset, bytes: [] };
      this.runs.push(run);
    }
    this.moveTo(offset + size);
    this.bytesLaid.add(size);
    const index = run.bytes.length;
    for (let count = 0; count < size; count++) run.bytes.push(0);
    return { run, index, size };
  }

  fill({ run, index, size }: Slot, { number, target, part, byteOnly, register, escaped }: Value): void {
    if (register) throw new SourceError(`the register ${register} is not a value`, 'Put a number or a symbol here.');
    if (target) {
      if (size === 1 && !part && 'segment' in target) {
        throw new SourceError('a relocatable address does not fit in a byte', 'Take HIGH or LOW of it.');
      }
      if (size === 2 && byteOnly) {
        throw new SourceError('a sum with HIGH or LOW of a relocatable address is only a byte', 'Load it with MVI.');
      }
      const place = { segment: run.segment, offset: run.offset + index };
      this.fixups.push({ ...place, part: part ?? (size === 1 ? 'low' : 'word'), target, addend: number });
      return;
    }
    if (size === 1 && escaped === undefined && number > 0xff && number < 0xff00) {
      throw new SourceError(`${number} does not fit in a byte`, 'Use a value from -256 to 255, or take LOW of it.');
    }
    run.bytes[index] = (size === 1 ? (escaped ?? number) : number) & 0xff;
    if (size === 2) run.bytes[index + 1] = number >> 8;
  }

  /** Credits the bytes from `offset` on to a line. */
  record(kind: Statement['kind'], offset: number, source: SourceLine): void {
    const size = this.offset - offset;
    if (size > 0) this.statements.push({ segment: this.segment, offset, size, kind, source });
  }

  /** The first statement of each stretch that lies over earlier bytes. */
  overwritten(): Statement[] {
    const found: Statement[] = [];
    if (!this.wentBack) return found;
    const filled: Partial<Record<string, Uint8Array>> = {};
    let wasOver = false;
    for (const statement of this.statements) {
      filled[statement.segment] ??= new Uint8Array(0x10000);
      const bytes = (filled[statement.segment] as Uint8Array).subarray(
        statement.offset,
        statement.offset + statement.size,
      );
      const isOver = bytes.includes(1);
      if (isOver && !wasOver) found.push(statement);
      wasOver = isOver;
      bytes.fill(1);
    }
    return found;
  }

  finish(): Pick<ObjectModule, 'segments' | 'contents' | 'reserved' | 'fixups' | 'statements'> {
    const { counters, reserved, fixups, statements } = this;
    const segments: ObjectModule['segments'] = [
      { segment: 'code', size: counters.code.size, alignment: counters.code.alignment },
      { segment: 'data', size: counters.data.size, alignment: counters.data.alignment },
      { segment: 'stack', size: this.stackSize, alignment: 'byte' },
    ];
    const contents = this.runs.map((run) => ({ ...run, bytes: Uint8Array.from(run.bytes) }));
    return { segments, contents, reserved, fixups, statements };
  }
}
