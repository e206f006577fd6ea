// Joins modules into one image.

import type { Image, LineEntry, PlacedModule, PlacedSymbol } from './image.js';
import type { Fixup, Location, ObjectModule, Range, Segment, SymbolDefinition } from './module.js';
import { mergeRanges } from './module.js';
import { type MemoryLayout, type Placement, placeSegments } from './place.js';
import { type Provider, type Selection, selectModules } from './select.js';

export interface LinkOptions extends MemoryLayout {
  /** Modules that are linked only if something needs one of their public symbols. */
  readonly libraries?: readonly ObjectModule[];
}

const ERASED = 0xff;

/** Segments are placed in the order of the modules. Throws a `SourceError` if they do not make a program. */
export function link(given: readonly ObjectModule[], options: LinkOptions = {}): Image {
  const selection = selectModules(given, options.libraries ?? []);
  const { modules } = selection;
  const placement = placeSegments(modules, options);
  const memory = new Uint8Array(0x10000).fill(ERASED);
  const filled: Range[] = [];
  const lines: LineEntry[] = [];
  const symbols = new Map<string, number>();
  let start: number | undefined;
  for (const module of modules) {
    const addressOf = locator(placement, module);
    for (const content of module.contents) {
      const address = addressOf(content);
      memory.set(content.bytes, address);
      filled.push({ start: address, end: address + content.bytes.length });
    }
    for (const fixup of module.fixups) {
      patch(memory, addressOf(fixup), fixup, targetAddress(fixup, module, selection, placement));
    }
    for (const statement of module.statements) {
      const { size, kind, source } = statement;
      lines.push({ address: addressOf(statement), size, kind, source });
    }
    for (const symbol of module.publics) symbols.set(symbol.name, addressOf(symbol));
    start ??= module.start && addressOf(module.start);
  }
  return {
    memory,
    ranges: mergeRanges(filled),
    symbols,
    linked: modules,
    modules: modules.map((module) => describeModule(module, placement)),
    lines: lines.sort((a, b) => a.address - b.address),
    codeEnd: placement.codeEnd,
    dataEnd: placement.dataEnd,
    start,
  };
}

function baseOf({ code, data, shared }: Placement, module: ObjectModule, segment: Segment): number {
  if (segment === 'code' || segment === 'data') return ((segment === 'code' ? code : data).get(module) as Range).start;
  return shared.get(segment) ?? 0;
}

function locator(placement: Placement, module: ObjectModule): (location: Location) => number {
  return ({ segment, offset }: Location): number => (baseOf(placement, module, segment) + offset) & 0xffff;
}

function targetAddress({ target }: Fixup, module: ObjectModule, selection: Selection, placement: Placement): number {
  if ('segment' in target) return baseOf(placement, module, target.segment);
  const provider = selection.providers.get(module)?.get(target.external) as Provider;
  return locator(placement, provider.module)(provider.symbol);
}

/** Writes the address that a fixup stands for, given that of its target. */
export function patch(memory: Uint8Array, address: number, { part, addend }: Fixup, base: number): void {
  const value = base + addend;
  memory[address] = part === 'high' ? value >> 8 : value;
  if (part === 'word') memory[address + 1] = value >> 8;
}

function describeModule(module: ObjectModule, placement: Placement): PlacedModule {
  const addressOf = locator(placement, module);
  const absolute = module.contents.filter(({ segment }) => segment === 'absolute');
  const place = (symbols: readonly SymbolDefinition[], isPublic: boolean): PlacedSymbol[] =>
    symbols.map((symbol) => ({ name: symbol.name, value: addressOf(symbol), kind: symbol.kind, public: isPublic }));
  return {
    name: module.name,
    file: module.file,
    code: placement.code.get(module) as Range,
    data: placement.data.get(module) as Range,
    absoluteBytes: absolute.reduce((sum, { bytes }) => sum + bytes.length, 0),
    symbols: [...place(module.publics, true), ...place(module.locals, false)],
  };
}
