// One booted system under chosen rules. Where they leave a choice, `step` makes the given moves, or takes the first option.

import type { Report } from '../../machines/messages.js';
import {
  InputError,
  type KernelState,
  type Observation,
  type Step,
  type System,
  ticksIn,
} from '../../vocabulary/index.js';
import type { Cell } from '../cell.js';
import { ModelInstance, type Successor } from '../instance.js';
import { assembleNetwork, type ChosenRunners } from './boot.js';
import { Brancher, type Limits } from './branches.js';
import { type Branch, type Move, makeMove, observationOf, skipTicks } from './moves.js';
import type { ChosenNetwork } from './network.js';
import { viewChosen } from './view.js';

export const LIMITS: Limits = { branches: 5_000, runs: 100_000 };
const FIRST_ONLY: Limits = { branches: 1, runs: 1 };

/** The rules allow more states than can be kept, so a question about them has no answer. */
export class TooManyStates extends InputError {
  constructor(what: string) {
    super(
      `${what}: the rules allow more than ${LIMITS.branches} states, or ${LIMITS.runs} ways through one step`,
      'Use fewer tasks of one priority, and give each tick a step of its own.',
    );
  }
}

export class ChosenInstance extends ModelInstance {
  declare readonly network: ChosenNetwork;
  private readonly assembled: readonly Cell[];
  /** The given moves that are still to be made, the next one last. */
  private readonly moves: Move[];

  constructor(system: System, runners: ChosenRunners, moves: readonly Move[]) {
    super(system, assembleNetwork(system, runners));
    this.assembled = this.save();
    this.moves = moves.toReversed();
    this.move(null, []);
  }

  override step(step: Step): Observation {
    const reports: Report[] = [];
    let left = ticksIn(step) || 1;
    if (left > 1 && this.moves.length === 0) {
      const [first] = new Brancher(this.system, this.network, FIRST_ONLY).after([this.here()], step);
      this.restore(first.cells);
      return observationOf(first);
    }
    while (left > 0) left -= this.move(step, reports);
    return observationOf({ cells: this.network.cells, reports });
  }

  override successors(step: Step): readonly Successor[] {
    return this.branches(this.here(), step).map((each) => ({ observation: observationOf(each), snapshot: each.cells }));
  }

  override boots(): readonly (readonly Cell[])[] {
    return this.branches({ cells: this.assembled, reports: [] }, null).map(({ cells }: Branch) => cells);
  }

  override state(): KernelState {
    return viewChosen(this.system, this.network.cells);
  }

  /** Returns how many ticks it stands for, or 1 if it is no tick. */
  private move(step: Step | null, reports: Report[]): number {
    const move = this.moves.pop() ?? [];
    if (typeof move === 'number') {
      skipTicks(this.network, move);
      return move;
    }
    let made = 0;
    makeMove(this.network, step, reports, (): number => move[made++] ?? 0);
    return 1;
  }

  private here(): Branch {
    return { cells: this.network.cells, reports: [] };
  }

  private branches(start: Branch, step: Step | null): Branch[] {
    const { cells } = this.network;
    const brancher = new Brancher(this.system, this.network, LIMITS);
    const branches = brancher.after([start], step);
    this.network.cells = cells;
    if (brancher.truncated) throw new TooManyStates('a step has too many outcomes to list');
    return branches;
  }
}
