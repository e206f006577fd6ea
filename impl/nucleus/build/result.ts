import type { BuiltModule, ImageDescription } from './description.js';

/** What `build --json` prints. */
export interface BuildResult extends Pick<ImageDescription, 'rom' | 'ram' | 'tokens' | 'symbols'> {
  readonly formatVersion: 1;
  readonly ok: true;
  /** The HEX file first. */
  readonly written: readonly string[];
  readonly modules: readonly ModuleSize[];
  /** The managers that the system does not use. */
  readonly leftOut: readonly string[];
}

export interface ModuleSize extends Pick<BuiltModule, 'name' | 'file' | 'role'> {
  readonly codeBytes: number;
  readonly dataBytes: number;
}
