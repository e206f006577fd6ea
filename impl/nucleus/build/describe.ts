// Gathers what the tools that run an image need to know about it.

import { RAM_START } from '../../../emulator/board/layout.js';
import { canonicalName } from '../../../emulator/toolchain/assembler/tokens.js';
import type { Image, LineEntry } from '../../../emulator/toolchain/linker/image.js';
import { type ObjectModule, positionOf } from '../../../emulator/toolchain/linker/module.js';
import { totalSize } from '../../../emulator/toolchain/linker/ranges.js';
import { hashOf } from '../../../emulator/toolchain/text/hash.js';
import { symbolTable } from '../layout.js';
import type { Declarations } from './declarations.js';
import type { BuiltModule, ImageDescription } from './description.js';

interface Parts {
  readonly declarations: Declarations;
  readonly nucleus: readonly ObjectModule[];
  readonly tables: ObjectModule;
  readonly ramEnd: number;
}

export function describeImage(image: Image, { declarations, nucleus, tables, ramEnd }: Parts): ImageDescription {
  const { system, deployment } = declarations;
  const inTables = symbolTable([image.modules[image.linked.indexOf(tables)]]);
  const objects = [...system.tasks, ...system.semaphores, ...system.segments, ...system.mailboxes, ...system.exchanges];
  const roleOf = (module: ObjectModule): BuiltModule['role'] => {
    if (nucleus.includes(module)) return 'nucleus';
    // The last is the one that presets RAM.
    return module === tables || module === image.linked.at(-1) ? 'tables' : 'user';
  };
  return {
    formatVersion: 1,
    imageHash: hashOf(image.memory),
    system,
    deployment,
    tokens: Object.fromEntries(objects.map(({ name }) => [name, inTables(canonicalName(name))])),
    stacks: deployment.tasks.map(({ name, stack = 0 }) => ({
      task: name,
      start: inTables(`??STACK_OF_${canonicalName(name)}`),
      end: inTables(`??TOP_OF_${canonicalName(name)}`),
      own: stack,
    })),
    symbols: Object.fromEntries(image.symbols),
    modules: image.modules.map((module, index) => ({
      ...module,
      symbols: module.symbols.filter((symbol) => symbol.public || !symbol.name.startsWith('??')),
      role: roleOf(image.linked[index]),
    })),
    lines: image.lines.map(withOutermostCall),
    rom: { used: totalSize(image.ranges), size: deployment.romSize },
    ram: { used: image.dataEnd - RAM_START, size: ramEnd - RAM_START },
  };
}

/** The calls in between would make the description of a deep macro many times as large as its code. */
function withOutermostCall(entry: LineEntry): LineEntry {
  const { file, line, calledFrom } = entry.source;
  if (!calledFrom) return entry;
  return { ...entry, source: { file, line, calledFrom: positionOf(calledFrom) } };
}
