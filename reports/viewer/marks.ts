// What a page tells a viewer beyond the playback.

import type { StatementRun } from '../../model/vocabulary/index.js';

export interface Marks {
  /** The step to open at. The first difference if absent. */
  readonly start?: number;
  /** The step at which the fault shows, where the kernels need not differ. */
  readonly faultAt?: number;
  /** The id of the rule that is most likely broken. The kernel may break it some steps before that shows. */
  readonly rule?: string;
  /** The id of the transition that the scenario is there to show. */
  readonly transition?: string;
  /** The steps after this one can repeat for ever. */
  readonly loopFrom?: number;
  readonly statements?: readonly StatementRun[];
  readonly race?: { readonly step: number; readonly strikes: readonly Strike[] };
}

/** An interrupt inside a step. */
export interface Strike {
  readonly interrupt: string;
  /** Such as `before clock.asm:40`. */
  readonly place: string;
  /** The source round about. The interrupt came before the line that is `struck`. */
  readonly lines: readonly { readonly line: number; readonly text: string; readonly struck: boolean }[];
}
