import { type Step, type System, WORD_MAX } from '../../../model/vocabulary/index.js';
import type { Facts } from './facts.js';
import type { NumberedModel } from './numbered-model.js';
import type { FindingKind } from './result.js';

/** The move that every space has. */
export const TICK: number = 0;

/** Something wrong that shows in a single move. */
export interface Hazard {
  readonly kind: FindingKind;
  readonly message: string;
}

/** The model together with what the tasks and interrupts around it may do. A move is an index into `steps`. */
export interface StateSpace {
  readonly system: System;
  readonly numbered: NumberedModel;
  readonly facts: Facts;
  readonly steps: readonly Step[];
  /** The model's cells, and after them whatever else the space keeps. */
  readonly initial: readonly number[];
  /** Whether a call or signal that changes nothing counts as progress, so that liveness needs to know of it. */
  readonly keepsStutters: boolean;
  readonly bounds: readonly string[];
  moves(vector: Int32Array): readonly number[];
  /** Makes the move in place. False if it leads out of bounds. */
  apply(move: number, vector: Int32Array): boolean;
  /** What is wrong with the boot, or with the move that was just applied. */
  hazard?(vector: Int32Array): Hazard | undefined;
}

/** A move as a real kernel must be given it, when its clock reads `clock`. */
export function stepAt({ steps, numbered }: StateSpace, move: number, clock: number): Step {
  const step = steps[move];
  return numbered.normalised && 'until' in step ? { ...step, until: (clock + step.until) & WORD_MAX } : step;
}

export const NORMALISED_CLOCK: string =
  'States that differ only by a shift of the clock and of all deadlines count as one, as the shift law allows.';
