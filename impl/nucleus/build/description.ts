// What is known about a built image beyond its bytes. `build` keeps it beside the HEX file, for `run`.

import type { LineEntry, PlacedModule } from '../../../emulator/toolchain/linker/image.js';
import type { Range } from '../../../emulator/toolchain/linker/module.js';
import type { Deployment, System } from '../../../model/vocabulary/index.js';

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
