// What the description of an image says about each address.

import { type Guards, MARK } from '../../../emulator/cpu/index.js';
import { type LineEntry, lineAt, type PlacedSymbol } from '../../../emulator/toolchain/linker/image.js';
import { positionOf, type Range } from '../../../emulator/toolchain/linker/module.js';
import type { BuiltImage, BuiltModule, ImageDescription } from '../../../impl/nucleus/build/description.js';
import { type Layout, readLayout, type SymbolTable, symbolTable } from '../../../impl/nucleus/layout.js';
import { CALL_NAMES, type CallName, type ObjectArgument } from '../../../model/vocabulary/index.js';
import type { Place } from './result.js';

export interface KernelObject {
  readonly kind: ObjectArgument;
  readonly name: string;
  readonly token: number;
  /** How many bytes from the token on are the nucleus's. */
  readonly size: number;
}

const JUMP_SIZE: number = 3;

export class Program {
  readonly description: ImageDescription;
  /** The nucleus's own symbols, local ones too. */
  readonly nucleusSymbol: SymbolTable;
  readonly layout: Layout;
  /** By token. */
  readonly objects: ReadonlyMap<number, KernelObject>;
  /** The jumps in the system's tables by which IT routines are reached. The resident monitor passes on by one. */
  readonly routineJumps: ReadonlySet<number>;
  private readonly burnt: readonly Range[];
  private labels: Map<number, string> | undefined;

  constructor({ description, ranges }: BuiltImage) {
    this.description = description;
    this.burnt = ranges;
    this.nucleusSymbol = symbolTable(description.modules.filter(({ role }: BuiltModule) => role !== 'user'));
    this.layout = readLayout(this.nucleusSymbol);
    const passOn = 'MON_PASS_ON' in description.symbols ? [description.symbols.MON_PASS_ON] : [];
    this.routineJumps = new Set([this.nucleusSymbol('IT_RST65'), this.nucleusSymbol('IT_RST55'), ...passOn]);
    const { system, tokens } = description;
    const objects = (kind: ObjectArgument, list: readonly { name: string }[], size: number): KernelObject[] =>
      list.map(({ name }: { name: string }): KernelObject => ({ kind, name, token: tokens[name], size }));
    const all = [
      ...objects('task', system.tasks, 1),
      ...objects('semaphore', system.semaphores, this.layout.SEMAPHORE_SIZE),
      ...objects('segment', system.segments, this.layout.SEGMENT_HEADER),
      ...objects('mailbox', system.mailboxes, this.layout.MAILBOX_SIZE),
      ...objects('exchange', system.exchanges, this.layout.EXCHANGE_SIZE),
    ];
    this.objects = new Map(all.map((object: KernelObject): [number, KernelObject] => [object.token, object]));
  }

  /** The value of a public symbol, spelled as a system file may spell it. */
  symbol(name: string | undefined): number | undefined {
    return name === undefined ? undefined : this.description.symbols[name.replaceAll('$', '').toUpperCase()];
  }

  /**
   * Marks what is code, whose code it is, and what only the nucleus may write. Stacks stay open to all, as a task may
   * well hand another the address of a local variable; and so does RAM that was never written, as PL/M loads a word
   * to get a byte.
   */
  guard(guards: Guards): void {
    const { modules, lines } = this.description;
    const { NUCLEUS_RAM, SYSTEM_STACK } = this.layout;
    guards.mark(MARK.user | MARK.noExecute, 0, 0x10000);
    for (const { start, end } of this.burnt) guards.unmark(MARK.noExecute, start, end);
    const nucleusFiles = new Set<string>();
    for (const { role, file, code, data } of modules) {
      if (role === 'user') {
        guards.unmark(MARK.noExecute, data.start, data.end);
      } else {
        guards.unmark(MARK.user, code.start, code.end);
        nucleusFiles.add(file);
      }
    }
    for (const { address, size, kind, source } of lines) {
      // Only the line map tells of absolute code.
      if (nucleusFiles.has(positionOf(source).file)) guards.unmark(MARK.user, address, address + size);
      if (kind === 'code') guards.unmark(MARK.noExecute, address, address + size);
    }
    for (const { address, size } of this.codeInSystem()) guards.mark(MARK.user, address, address + size);
    guards.mark(MARK.privileged, NUCLEUS_RAM, SYSTEM_STACK);
    for (const { token, size } of this.objects.values()) guards.mark(MARK.privileged, token, token + size);
  }

  /** The instructions that a user wrote in a system's macro source. The object macros make only a few jumps there. */
  private codeInSystem(): LineEntry[] {
    const { modules, lines } = this.description;
    const tables = modules.find(({ role }: BuiltModule): boolean => role === 'tables');
    const made = [...this.routineJumps, this.nucleusSymbol('IT_RST55') + JUMP_SIZE];
    return lines.filter(
      ({ address, kind, source }: LineEntry): boolean =>
        kind === 'code' && positionOf(source).file === tables?.file && !made.includes(address),
    );
  }

  /** Whether a linked instruction can begin here, as far as the description tells. */
  isInstruction(address: number): boolean {
    const entry = lineAt(this.description.lines, address);
    if (entry) return entry.kind === 'compiled' || (entry.kind === 'code' && entry.address === address);
    return this.description.modules.some(({ code }: BuiltModule) => address >= code.start && address < code.end);
  }

  /** What a privileged byte belongs to. */
  ownerOf(address: number): string {
    const object = [...this.objects.values()].find(({ token, size }) => address >= token && address < token + size);
    if (object === undefined) return "the nucleus's own RAM";
    return `${object.kind === 'segment' ? 'the link fields of ' : ''}${object.kind} ${object.name}`;
  }

  /** The name of an address, if it has one. */
  labelAt(address: number): string | undefined {
    this.labels ??= new Map([
      ...this.description.modules
        .flatMap(({ symbols }: BuiltModule): readonly PlacedSymbol[] => symbols)
        .filter(({ kind, name }: PlacedSymbol): boolean => kind === 'label' && !name.startsWith('??'))
        .map(({ value, name }: PlacedSymbol): [number, string] => [value, name]),
      ...CALL_NAMES.map((op: CallName): [number, string] => [this.symbol(op) ?? -1, op]),
    ]);
    return this.labels.get(address);
  }

  place(address: number): Place {
    const entry = lineAt(this.description.lines, address);
    const label = this.labelBefore(address, entry !== undefined);
    const symbol = label && { symbol: label.value === address ? label.name : `${label.name}+${address - label.value}` };
    if (entry === undefined) return { address, ...symbol };
    const { file, line } = positionOf(entry.source);
    return { address, ...symbol, file, ...(entry.kind === 'compiled' ? { statement: line } : { line }) };
  }

  private labelBefore(address: number, isCode: boolean): PlacedSymbol | undefined {
    const { modules } = this.description;
    const owner = modules.find(({ code }: BuiltModule): boolean => address >= code.start && address < code.end);
    return (owner ? [owner] : isCode ? modules : [])
      .flatMap(({ symbols }: BuiltModule): readonly PlacedSymbol[] => symbols)
      .filter(({ kind, name, value }: PlacedSymbol) => kind === 'label' && value <= address && !name.startsWith('??'))
      .sort((first: PlacedSymbol, second: PlacedSymbol): number => second.value - first.value)[0];
  }
}
