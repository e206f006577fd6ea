// Assembles a system, from a macro source or a system file, into the module that holds Wboot's tables.

import { RAM_START } from '../../../emulator/board/layout.js';
import { assemble } from '../../../emulator/toolchain/assembler/assemble.js';
import type { ObjectModule } from '../../../emulator/toolchain/linker/module.js';
import { type Position, SourceError } from '../../../emulator/toolchain/text/errors.js';
import { memoryReader, type SourceReader } from '../../../emulator/toolchain/text/files.js';
import type { Deployment, System } from '../../../model/vocabulary/index.js';
import { refuseOtherRules } from '../own-rules.js';
import { asset } from './assets.js';
import { COUNTS_PER_MS } from './declarations.js';
import { macroCalls, type Path } from './macro-calls.js';

export interface MacroSource {
  readonly file: string;
}

export interface ParsedSystem {
  /** For messages. */
  readonly file: string;
  readonly system: System;
  readonly deployment: Deployment;
  readonly lineOf?: (path: Path) => number | undefined;
}

export interface TableContext {
  /** Gives the value of a symbol of the nucleus's layout.inc. */
  readonly layout: (name: string) => number;
  readonly read: SourceReader;
  readonly includeFolders: readonly string[];
  readonly additions?: string;
}

const PRELUDE = asset('prelude');
const FROM_LAYOUT = [
  ...['TASK_STATE', 'STACK_RESERVE', 'TABLE_END'],
  ...['SEMAPHORE_SIZE', 'MAILBOX_SIZE', 'SEGMENT_HEADER', 'EXCHANGE_SIZE'],
];

export function assembleTables(source: MacroSource | ParsedSystem, context: TableContext): ObjectModule {
  if (!('system' in source)) return fromMacros(source.file, context);
  refuseOtherRules(source.system, { file: source.file, line: source.lineOf?.(['rules']) });
  return fromSystem(source, context);
}

/** Including layout.inc itself would take its names away from the user's objects. */
function fromMacros(file: string, { layout, read, includeFolders, additions = '' }: TableContext): ObjectModule {
  const constants = {
    ...Object.fromEntries(FROM_LAYOUT.map((name) => [name, layout(name)])),
    RAM_START,
    RAM_SIZE: layout('NUCLEUS_RAM') - RAM_START,
    COUNTS_PER_MS,
  };
  const equates = Object.entries(constants).map(([name, value]) => `??${name} EQU ${value}\n`);
  const prelude = `${equates.join('')}??ADDITIONS MACRO\n${additions}\nENDM\n$INCLUDE(objects.mac)`;
  const withPrelude = memoryReader({ [PRELUDE]: prelude }, read);
  return assemble(file, withPrelude, { prelude: PRELUDE, implicitExternals: true, includeFolders });
}

/** Nobody sees the generated text, so each position in it is turned into one in the system file. */
function fromSystem({ file, system, deployment, lineOf }: ParsedSystem, context: TableContext): ObjectModule {
  const locate = (path: Path): Position => ({
    file,
    // Finding a line can be slow, and only an error asks for one.
    get line(): number | undefined {
      return lineOf?.(path);
    },
  });
  const calls = macroCalls(system, deployment, locate);
  const original = (position?: Position): Position => locate(calls[(position?.line ?? 1) - 1].path);
  const moved = <Item extends { position: Position }>(items: readonly Item[]): Item[] =>
    items.map((item) => ({ ...item, position: original(item.position) }));
  const read = memoryReader({ [file]: calls.map(({ text }) => text).join('\n') }, context.read);
  try {
    const module = fromMacros(file, { ...context, read });
    return {
      ...module,
      publics: moved(module.publics),
      externals: moved(module.externals),
      notes: moved(module.notes ?? []),
      statements: module.statements.map((statement) => ({
        ...statement,
        source: { file: statement.source.file, line: statement.source.line },
      })),
    };
  } catch (error) {
    throw error instanceof SourceError ? new SourceError(error.reason, error.remedy, original(error.position)) : error;
  }
}
