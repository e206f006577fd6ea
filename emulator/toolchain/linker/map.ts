// The two listings that go with an image: the map, for people, and the symbols, for other tools.

import { describePosition } from '../text/errors.js';
import { hexDigits } from '../text/words.js';
import type { Image, PlacedModule, PlacedSymbol } from './image.js';
import { positionOf, type Range, type SourceLine, sizeOf } from './module.js';

/** A titled table of the map; its first row is the heading. */
export interface MapSection {
  readonly title: string;
  readonly rows: readonly (readonly string[])[];
}

/** `ADDRESS NAME` on each line, by address: the public symbols, and labels, each after its module's name and a dot. */
export function formatSymbols(modules: readonly PlacedModule[]): string {
  return listedSymbols(modules)
    .map(({ symbol, module }) => `${address(symbol.value)} ${symbol.public ? '' : `${module.name}.`}${symbol.name}\n`)
    .join('');
}

export function formatMap(
  { modules, lines }: Pick<Image, 'modules' | 'lines'>,
  first: readonly MapSection[] = [],
): string {
  const moduleRows = modules.map(({ name, file, code, data, absoluteBytes }) => [
    name,
    ...rangeCells(code),
    ...rangeCells(data),
    absoluteBytes === 0 ? '' : String(absoluteBytes),
    file,
  ]);
  const symbolRows = listedSymbols(modules).map(({ symbol, module }) => [
    address(symbol.value),
    symbol.name,
    symbol.public ? 'public' : 'local',
    module.name,
  ]);
  const lineRows = lines.map((entry) => [address(entry.address), String(entry.size), entry.kind, origin(entry.source)]);
  const sections: MapSection[] = [
    ...first,
    { title: 'Modules', rows: [['name', 'code', 'bytes', 'data', 'bytes', 'absolute', 'file'], ...moduleRows] },
    { title: 'Symbols', rows: [['value', 'name', 'scope', 'module'], ...symbolRows] },
    { title: 'Lines', rows: [['address', 'bytes', 'kind', 'source'], ...lineRows] },
  ];
  return sections.map(formatSection).join('\n');
}

/** Its first and last address, and its size. */
export function rangeCells(range: Range): [string, string] {
  return sizeOf(range) === 0 ? ['', ''] : [`${address(range.start)}-${address(range.end - 1)}`, String(sizeOf(range))];
}

function address(value: number): string {
  return hexDigits(value, 4);
}

function origin(source: SourceLine): string {
  const written = describePosition(positionOf(source));
  return source.calledFrom ? `${written} (${describePosition(source)})` : written;
}

/** Without modules' own constants, and without the `??` names that macros make. */
function listedSymbols(modules: readonly PlacedModule[]): { symbol: PlacedSymbol; module: PlacedModule }[] {
  return modules
    .flatMap((module) => module.symbols.map((symbol) => ({ symbol, module })))
    .filter(({ symbol }) => symbol.public || (symbol.kind === 'label' && !symbol.name.startsWith('??')))
    .sort((a, b) => a.symbol.value - b.symbol.value);
}

function formatSection({ title, rows }: MapSection): string {
  const widths = rows[0].map((_, column) => rows.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  const lines = rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
  return `${title}\n${lines.join('\n')}\n`;
}
