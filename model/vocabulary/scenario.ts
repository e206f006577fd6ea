import type { Environment } from './environment.js';
import type { Observation } from './observation.js';
import type { SavedFinding } from './program.js';
import type { Race } from './race.js';
import type { Step } from './step.js';
import type { System } from './system.js';

/** Every list of steps is valid for its system, which is what lets scenarios shrink. */
export interface Scenario {
  readonly system: System;
  readonly steps: readonly Step[];
  /** The fault of a design that `explore` found along these steps. */
  readonly finding?: SavedFinding;
  /** What the rules give, one observation per step. */
  readonly trace?: readonly Observation[];
  /** Only the nucleus can be interrupted inside a step. */
  readonly race?: Race;
  /** Only the nucleus is told of it. */
  readonly environment?: Environment;
  readonly description?: string;
}
