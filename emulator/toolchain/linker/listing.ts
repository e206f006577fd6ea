// The listing: each line of each source beside its final address and bytes, and then the module's symbols.

import { cleanText } from '../text/decode.js';
import { describePosition } from '../text/errors.js';
import { hexDigits } from '../text/words.js';
import type { Image, LineEntry, PlacedModule } from './image.js';
import { type ObjectModule, positionOf, type SourceLine } from './module.js';

const BYTES_PER_ROW = 4;

export type Listed = Pick<Image, 'memory' | 'lines' | 'linked' | 'modules'>;

export function formatListing(image: Listed): string {
  // The linker passes each statement's own `source` on, so that tells which module an entry is from.
  const entries = groupBy(image.lines, ({ source }) => source);
  const sections = image.linked.map((module, index) => {
    const own = [...new Set(module.statements.map(({ source }) => source))].flatMap(
      (source) => entries.get(source) ?? [],
    );
    return listModule(module, image.modules[index], own, image.memory);
  });
  return sections.join('\n');
}

function listModule(module: ObjectModule, placed: PlacedModule, entries: LineEntry[], memory: Uint8Array): string {
  const texts = new Map(
    Object.entries(module.texts ?? {}).map(([file, text]) => [file, cleanText(text).trimEnd().split('\n')]),
  );
  const written = groupBy(entries, ({ source }) => describePosition(positionOf(source)));
  const values = new Map(placed.symbols.map(({ name, value }) => [name, value]));
  const defined = groupBy([...module.publics, ...module.locals], ({ position }) => describePosition(position));
  const textOf = ({ file, line }: SourceLine): string => texts.get(file)?.[line - 1] ?? '';
  const rowsOf = ({ address, size }: LineEntry, number: string, text: string): string[] =>
    Array.from({ length: Math.ceil(size / BYTES_PER_ROW) }, (_, index) => {
      const start = address + index * BYTES_PER_ROW;
      const bytes = [...memory.subarray(start, Math.min(start + BYTES_PER_ROW, address + size))];
      const shown = bytes.map((byte) => hexDigits(byte, 2)).join(' ');
      return index === 0 ? row(start, shown, number, text) : row(start, shown, '', '');
    });
  const listLine = (file: string, text: string, line: number): string[] => {
    const key = describePosition({ file, line });
    const made = written.get(key) ?? [];
    const rows = made.flatMap((entry, index) =>
      entry.source.calledFrom
        ? rowsOf(entry, '+', textOf(entry.source))
        : index === 0
          ? rowsOf(entry, `${line}`, text)
          : rowsOf(entry, '', ''),
    );
    if (made.length > 0 && !made[0].source.calledFrom) return rows;
    const [symbol, another] = defined.get(key) ?? [];
    const value = symbol && !another ? values.get(symbol.name) : undefined;
    return [
      row(
        made[0]?.address ?? value,
        made.length === 0 && value !== undefined && symbol.kind === 'constant' ? '=' : '',
        `${line}`,
        text,
      ),
      ...rows,
    ];
  };
  const files = [...texts].map(([file, lines]) => [
    `File ${file}`,
    ...lines.flatMap((text, index) => listLine(file, text, index + 1)),
  ]);
  // An object has no text, only the numbers of its statements.
  if (texts.size === 0)
    files.push([`File ${module.file}`, ...entries.flatMap((entry) => rowsOf(entry, `${entry.source.line}`, ''))]);
  const symbols = placed.symbols
    .filter(({ name }) => !name.startsWith('??'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map((symbol) => `${hexDigits(symbol.value, 4)}  ${symbol.name}${symbol.public ? '  public' : ''}`);
  return [[`Module ${module.name}`], ...files, [`Symbols of ${module.name}`, ...symbols]]
    .map((rows) => `${rows.join('\n')}\n`)
    .join('\n');
}

/** The text starts at a tab stop, so that its own tabs line up. */
function row(address: number | undefined, bytes: string, number: string, text: string): string {
  const start = address === undefined ? '    ' : hexDigits(address, 4);
  return `${start} ${bytes.padEnd(11)}${number.padStart(6)}  ${text.replace(/[^\P{Cc}\t]/gu, '')}`.trimEnd();
}

function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
