// The symbol file of an image with the monitor: the usual lines, then the nucleus's layout, then the objects by kind.
// It is all that the host knows without asking the target.

import { RAM_START } from '../../emulator/board/layout.js';
import { canonicalName } from '../../emulator/toolchain/assembler/tokens.js';
import { formatSymbols } from '../../emulator/toolchain/linker/map.js';
import { hashOf } from '../../emulator/toolchain/text/hash.js';
import { formatAddress, hexDigits, suggest } from '../../emulator/toolchain/text/words.js';
import { InputError, type ObjectArgument } from '../../model/vocabulary/index.js';
import type { BuiltModule, ImageDescription } from '../nucleus/build/description.js';
import { KINDS } from '../nucleus/build/load.js';
import { type Layout, readLayout, symbolTable } from '../nucleus/layout.js';

export interface SymbolLine {
  readonly value: number;
  readonly name: string;
  /** Of an object, whose name is then spelled as it was declared. */
  readonly kind?: ObjectArgument;
}

/** Stands for a module in front of the names of the layout. */
export const LAYOUT_PREFIX: string = 'NUCLEUS.';
export const BUILD_AGAIN: string = 'Make the image again with termes build --monitor, and keep its files together.';

const LINE: RegExp = /^([0-9A-F]{4})\s+(?:(task|semaphore|segment|mailbox|exchange):)?(\S.*)$/i;

export function formatMonitorSymbols({ modules, system, tokens }: ImageDescription): string {
  const layout = readLayout(symbolTable(modules.filter(({ role }: BuiltModule): boolean => role !== 'user')));
  const line = (value: number, name: string): string => `${hexDigits(value, 4)} ${name}\n`;
  return [
    formatSymbols(modules),
    ...Object.entries(layout).map(([name, value]) => line(value, LAYOUT_PREFIX + name)),
    ...KINDS.flatMap(([list, kind]) => system[list].map(({ name }) => line(tokens[name], `${kind}:${name}`))),
  ].join('');
}

export function parseSymbols(text: string, file: string): SymbolLine[] {
  return text.split('\n').flatMap((line: string, index: number): SymbolLine[] => {
    if (line.trim() === '') return [];
    const match = LINE.exec(line.trim());
    if (!match) throw new InputError('is not an address and a name', BUILD_AGAIN, { file, line: index + 1 });
    const [, digits, kind, name] = match;
    return [{ value: Number.parseInt(digits, 16), name, kind: kind?.toLowerCase() as ObjectArgument | undefined }];
  });
}

/** The image holds this, so that the monitor can tell whether a symbol file is its own. */
export function stampOf(lines: readonly SymbolLine[]): Buffer {
  return Buffer.from(hashOf(JSON.stringify(lines).toUpperCase()), 'hex').subarray(0, 4);
}

const MAX_LISTED: number = 8;

export class Symbols {
  readonly layout: Layout;
  private readonly byName: ReadonlyMap<string, SymbolLine>;
  private readonly objects: readonly SymbolLine[];
  /** In order of address. */
  private readonly codeLabels: readonly SymbolLine[];

  constructor(lines: readonly SymbolLine[]) {
    this.byName = new Map(lines.map((line: SymbolLine): [string, SymbolLine] => [canonicalName(line.name), line]));
    this.layout = readLayout((name: string): number => this.address(LAYOUT_PREFIX + name));
    this.objects = lines.filter(({ kind }: SymbolLine): boolean => kind !== undefined);
    this.codeLabels = lines.filter(({ name, value }) => value < RAM_START && !name.startsWith(LAYOUT_PREFIX));
  }

  all(kind: ObjectArgument): SymbolLine[] {
    return this.objects.filter((object: SymbolLine): boolean => object.kind === kind);
  }

  objectAt(kind: ObjectArgument, token: number): SymbolLine | undefined {
    return this.objects.find((object: SymbolLine): boolean => object.value === token && object.kind === kind);
  }

  task(name: string): SymbolLine {
    const found = this.byName.get(canonicalName(name));
    if (found?.kind === 'task') return found;
    const reason = found?.kind ? `${found.name} is no task, but a ${found.kind}` : `there is no task ${name}`;
    const names = this.all('task').map((task: SymbolLine): string => task.name);
    throw new InputError(reason, `${suggest(name, names)}The command tasks lists them.`);
  }

  has(name: string): boolean {
    return this.matching(name).length > 0;
  }

  /** A module's own label needs the module's name only if another has the same. */
  address(name: string): number {
    const found = this.matching(name);
    if (found.length === 1) return found[0].value;
    if (found.length > 1) {
      const names = found.slice(0, MAX_LISTED).map((line: SymbolLine): string => line.name);
      throw new InputError(`${found.length} modules have a ${name}`, `Say which: ${names.join(', ')}.`);
    }
    const known = [...this.byName.values()].flatMap((line: SymbolLine): string[] => [line.name, label(line.name)]);
    throw new InputError(`there is no symbol ${name}`, `${suggest(name, known)}The symbol file lists them.`);
  }

  /** As the nearest label before it, such as `BOSS+12`. */
  codePlace(address: number): string {
    const before = address < RAM_START && this.codeLabels.findLast(({ value }: SymbolLine) => value <= address);
    if (!before) return formatAddress(address);
    return before.value === address ? before.name : `${before.name}+${address - before.value}`;
  }

  private matching(name: string): SymbolLine[] {
    const wanted = canonicalName(name);
    const exact = this.byName.get(wanted);
    return exact ? [exact] : [...this.byName].filter(([key]) => label(key) === wanted).map(([, line]) => line);
  }
}

function label(name: string): string {
  return name.slice(name.indexOf('.') + 1);
}
