// The program's variables: the name of an address, and the addresses of a name.

import { RAM_START } from '../../../../emulator/board/index.js';
import { hex } from '../../../../emulator/cpu/index.js';
import { lineAt, type PlacedSymbol } from '../../../../emulator/toolchain/linker/image.js';
import type { Range } from '../../../../emulator/toolchain/linker/module.js';
import { suggest } from '../../../../emulator/toolchain/text/words.js';
import { InputError } from '../../../../model/vocabulary/index.js';
import type { Program } from '../program.js';

export interface Variable extends Range {
  readonly name: string;
  /** The same for all segments, and for all stacks, so that one pair of lines is not reported for each of them. */
  readonly group: string;
  /** What `--shared` may call it. */
  readonly spellings: readonly string[];
}

const DECLARATION = /^(?:(0x[\da-f]+|\d[\da-f]*h|\d+)|([^\s:+]+?)(?:\+(\d+))?)(?::(\d+))?$/i;

export class Variables {
  private readonly all: Variable[];

  constructor(program: Program) {
    const { stacks, deployment, tokens } = program.description;
    const payloads = deployment.segments.map(({ name, size = 0 }): Variable => {
      const start = tokens[name] + program.layout.SEGMENT_HEADER;
      return { name: `the payload of segment ${name}`, group: 'payload', spellings: [name], start, end: start + size };
    });
    const locals = stacks.map(
      ({ task, start, end }): Variable => ({
        name: `the stack of task ${task}`,
        group: 'stack',
        spellings: [],
        start,
        end,
      }),
    );
    this.all = [...payloads, ...locals, ...namedVariables(program)];
  }

  at(address: number): Variable {
    const nameless = { name: hex(address), group: 'nameless', spellings: [], start: address, end: address + 1 };
    return this.all.find(({ start, end }: Variable): boolean => address >= start && address < end) ?? nameless;
  }

  /** For NAME, NAME+OFFSET or ADDRESS, each with or without `:BYTES`. Modules may each have a variable of that name. */
  declared(text: string): Range[] {
    const [, number, name, offset, bytes] = DECLARATION.exec(text.trim()) ?? [];
    const refuse = (reason: string, remedy: string = ''): InputError =>
      new InputError(
        `${JSON.stringify(text)} cannot be shared: ${reason}`,
        remedy || 'Give a label or an address in RAM, such as FLAG, RING+2, 8040H or 8040H:2.',
      );
    if (number === undefined && name === undefined) throw refuse('it is no label and no address');
    const start = /h$/i.test(number) ? Number.parseInt(number, 16) : Number(number);
    const whole = name === undefined ? [{ start, end: start + 1 }] : this.named(name);
    if (whole.length === 0) {
      const known = this.all.flatMap(({ spellings }: Variable) => spellings.map(plain));
      throw refuse('the program has no such variable', suggest(plain(name), known).trim());
    }
    return whole.map((range: Range): Range => {
      const from = range.start + Number(offset ?? 0);
      const end = bytes === undefined && offset === undefined ? range.end : from + Number(bytes ?? 1);
      if (from < RAM_START || end > 0x10000 || end <= from) throw refuse('it names no bytes of RAM');
      return { start: from, end };
    });
  }

  private named(name: string): Variable[] {
    return this.all.filter(({ spellings }: Variable) => spellings.some((each: string) => plain(each) === plain(name)));
  }
}

function plain(name: string): string {
  return name.replaceAll('$', '').toUpperCase();
}

/** A label reaches to the next in its module. An EQU names one byte, and only where no label does. */
function namedVariables({ description, objects, layout }: Program): Variable[] {
  const found = description.modules
    .filter(({ role, file }) => role === 'user' || (role === 'tables' && /\.(asm|mac)$/i.test(file)))
    .flatMap(({ name: module, symbols, data }) => {
      const inRam = symbols.filter(
        ({ name, value }: PlacedSymbol) =>
          value >= RAM_START && value < layout.NUCLEUS_RAM && !objects.has(value) && !name.startsWith('??'),
      );
      const starts = inRam.flatMap(({ kind, value }: PlacedSymbol): number[] => (kind === 'label' ? [value] : []));
      return inRam.map(({ name, value, kind }: PlacedSymbol) => {
        const relocatable = value >= data.start && value < data.end;
        const limit = relocatable ? data.end : value + (lineAt(description.lines, value)?.size ?? 1);
        const end = kind === 'label' ? Math.min(limit, ...starts.filter((start: number) => start > value)) : value + 1;
        return { kind, name, group: `${module}.${name}`, spellings: [name, `${module}.${name}`], start: value, end };
      });
    });
  return [...found.filter(({ kind }) => kind === 'label'), ...found.filter(({ kind }) => kind !== 'label')];
}
