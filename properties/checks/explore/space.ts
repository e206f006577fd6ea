import { type Ending, STATUSES, type Step, type System, WORD_MAX } from '../../../model/vocabulary/index.js';
import type { Facts } from './facts.js';
import type { NumberedModel } from './numbered-model.js';

/** The action that every space has, and its move when nothing else comes of it. */
export const TICK: number = 0;
export const OUT_OF_BOUNDS: number = -1;

/** An instruction came to its end. `place` is its number among the instructions of all programs. */
export interface Completion {
  readonly place: number;
  readonly ending: Ending;
}

/** The label of an edge: an action, and what came of it. */
export interface Move {
  readonly action: number;
  /** Absent for a statement. */
  readonly step?: Step;
  /** In a design, the instruction that is begun. */
  readonly place?: number;
  /** In a reduced search, the task that ticks must first bring to the CPU. */
  readonly runner?: string;
  /** The option that was taken at each choice that the rules left. */
  readonly choices: readonly number[];
  readonly completions: readonly Completion[];
  /** A signal found its buffer full. */
  readonly overflows?: boolean;
}

/** The model together with what the tasks and interrupts around it may do. */
export interface StateSpace {
  readonly system: System;
  readonly numbered: NumberedModel;
  readonly facts: Facts;
  /** It grows as the search goes on. */
  readonly moves: readonly Move[];
  /** The states after boot: the model's cells, and after them whatever else the space keeps. */
  readonly initials: readonly (readonly number[])[];
  /** Whether a call or signal that changes nothing counts as progress, so that liveness needs to know of it. */
  readonly keepsStutters: boolean;
  readonly bounds: readonly string[];
  actions(vector: Int32Array): readonly number[];
  /** Takes the action in place, with the options in `numbered.choices`. Gives the move, or `OUT_OF_BOUNDS`. */
  apply(action: number, vector: Int32Array): number;
}

/** Numbers the moves. The actions come first, each under its own number, and the others are variants of those. */
export class MoveTable {
  readonly moves: Move[] = [];
  private readonly variants: Map<number, number>[] = [];

  addAction(action: Pick<Move, 'step' | 'place' | 'runner'>): number {
    return this.add({ ...action, action: this.moves.length, choices: [], completions: [] });
  }

  withChoices(move: number, choices: readonly number[]): number {
    let last = move;
    for (const choice of choices) {
      const key = -2 - choice;
      last = this.known(last, key) ?? this.vary(last, key, { choices: [...this.moves[last].choices, choice] });
    }
    return last;
  }

  withOverflow(move: number): number {
    return this.known(move, -1) ?? this.vary(move, -1, { overflows: true });
  }

  withCompletion(move: number, place: number, ending: Ending): number {
    const key = place * 16 + ENDINGS.indexOf(ending);
    return (
      this.known(move, key) ??
      this.vary(move, key, { completions: [...this.moves[move].completions, { place, ending }] })
    );
  }

  private known(move: number, key: number): number | undefined {
    return this.variants[move].get(key);
  }

  private vary(move: number, key: number, changes: Partial<Move>): number {
    this.variants[move].set(key, this.moves.length);
    return this.add({ ...this.moves[move], ...changes });
  }

  private add(move: Move): number {
    this.variants.push(new Map());
    return this.moves.push(move) - 1;
  }
}

const ENDINGS: readonly Ending[] = [...STATUSES, 'true', 'false'];

/** By move, 1 if it passes the test. */
export function movesWhere({ moves }: Pick<StateSpace, 'moves'>, test: (move: Move) => boolean): Uint8Array {
  return Uint8Array.from(moves, (move: Move) => Number(test(move)));
}

/** A step of a search whose clock always reads 0, as a real kernel must be given it when its clock reads `clock`. */
export function shifted(step: Step, clock: number): Step {
  return 'until' in step ? { ...step, until: (clock + step.until) & WORD_MAX } : step;
}

export const NORMALISED_CLOCK: string =
  'States that differ only by a shift of the clock and of all deadlines count as one, as the shift law allows.';

/** In a reduced search, ticks bring any task that can act to the CPU: its sleep ends, and then its turn comes. */
export function mostTicksToRun({ tasks, table }: System): number {
  return WORD_MAX + (tasks.length + 1) * table.length;
}
