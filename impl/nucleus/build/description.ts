// What is known about a built image beyond its bytes. `build` keeps it beside the HEX file, for `run`.

import { RAM_START } from '../../../emulator/board/layout.js';
import type { Annotations } from '../../../emulator/cpu/index.js';
import { canonicalName } from '../../../emulator/toolchain/assembler/tokens.js';
import type { Image, LineEntry, PlacedModule } from '../../../emulator/toolchain/linker/image.js';
import { type ObjectModule, positionOf, type Range, totalSize } from '../../../emulator/toolchain/linker/module.js';
import { hashOf } from '../../../emulator/toolchain/text/hash.js';
import type { Warning } from '../../../emulator/toolchain/text/warnings.js';
import type { Deployment, System } from '../../../model/vocabulary/index.js';
import { symbolTable } from '../layout.js';
import type { Declarations } from './declarations.js';

export interface BuiltModule extends PlacedModule {
  /** `tables` is what `build` made of the system; `user` is everything that is neither that nor the nucleus. */
  readonly role: 'nucleus' | 'tables' | 'user';
}

export interface TaskStack extends Range {
  readonly task: string;
  /** What the system asked for; the rest is for the parameters and the nucleus. */
  readonly own: number;
}

export interface ImageDescription {
  readonly formatVersion: 1;
  /** The SHA-256 of the 64 KB that it describes. */
  readonly imageHash: string;
  readonly system: System;
  /** With the defaults filled in. */
  readonly deployment: Deployment;
  /** By the objects' names as declared. */
  readonly tokens: Readonly<Record<string, number>>;
  /** In the order of the tasks. */
  readonly stacks: readonly TaskStack[];
  /** The public symbols, in upper case. */
  readonly symbols: Readonly<Record<string, number>>;
  readonly modules: readonly BuiltModule[];
  /** In order of address. In a macro, `calledFrom` is the outermost call. */
  readonly lines: readonly LineEntry[];
  /** Those of the nucleus, for `run` to check. An image from before there were any lacks them. */
  readonly annotations?: Annotations;
  readonly rom: MemoryUse;
  /** Below the nucleus's own. */
  readonly ram: MemoryUse;
}

export interface MemoryUse {
  readonly used: number;
  readonly size: number;
}

export interface BuiltImage {
  /** All 64 KB, 0FFH where nothing is burnt. */
  readonly memory: Uint8Array;
  /** What is burnt: all in EPROM. */
  readonly ranges: readonly Range[];
  readonly description: ImageDescription;
}

interface Parts {
  readonly declarations: Declarations;
  readonly nucleus: readonly ObjectModule[];
  readonly tables: ObjectModule;
  readonly ramEnd: number;
  readonly annotations: Annotations;
}

export function describeImage(image: Image, parts: Parts): ImageDescription {
  const { declarations, nucleus, tables, ramEnd, annotations } = parts;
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
    annotations,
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

/** What `build --json` prints. */
export interface BuildResult extends Pick<ImageDescription, 'rom' | 'ram' | 'tokens' | 'symbols'> {
  readonly formatVersion: 1;
  readonly ok: true;
  /** The HEX file first. */
  readonly written: readonly string[];
  readonly modules: readonly ModuleSize[];
  /** The managers that the system does not use. */
  readonly leftOut: readonly string[];
  readonly warnings: readonly Warning[];
}

export interface ModuleSize extends Pick<BuiltModule, 'name' | 'file' | 'role'> {
  readonly codeBytes: number;
  readonly dataBytes: number;
}
