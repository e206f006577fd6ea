// One run from boot, written down as a scenario. It is made in a space that keeps every state apart, and can follow the
// moves of a reduced search by putting back the ticks that were left out.

import { SCHEDULER } from '../../../model/machines/messages.js';
import { observe } from '../../../model/runtime/steps.js';
import type { Observation, StatementRun, Step } from '../../../model/vocabulary/index.js';
import type { DesignSpace } from './design/design-space.js';
import { type Move, mostTicksToRun, type StateSpace, shifted, TICK } from './space.js';

export class Run {
  readonly steps: Step[] = [];
  readonly trace: Observation[] = [];
  /** Parallel to the steps. */
  readonly choices: (readonly number[])[] = [];
  readonly statements: StatementRun[] = [];
  readonly booted: string | null;
  private readonly vector: Int32Array;
  private clock: number;

  constructor(
    private readonly space: StateSpace,
    root: number,
  ) {
    this.vector = Int32Array.from(space.initials[root]);
    this.clock = space.system.clock;
    this.booted = this.running();
  }

  follow({ action, choices, runner }: Move): void {
    if (runner !== undefined) this.tickUntil(() => this.running() === runner);
    this.make(action, choices);
  }

  /** Repeats the moves until they lead back to where they began, and gives the number of steps before that. */
  loop(moves: readonly Move[]): number {
    // It starts with a step, so that a number of steps can say where.
    const first = moves.findIndex(({ step }) => step !== undefined);
    for (const move of moves.slice(0, first)) this.follow(move);
    const starts = new Map<string, number>();
    while (!starts.has(this.vector.join())) {
      starts.set(this.vector.join(), this.steps.length);
      for (const move of [...moves.slice(first), ...moves.slice(0, first)]) this.follow(move);
    }
    return starts.get(this.vector.join()) as number;
  }

  tickUntil(isDone: (vector: Int32Array) => boolean): void {
    for (let left = mostTicksToRun(this.space.system); left > 0 && !isDone(this.vector); left--) this.make(TICK, []);
  }

  private make(action: number, choices: readonly number[]): void {
    const { space, vector } = this;
    const { numbered } = space;
    const { step } = space.moves[action];
    if (step !== undefined) {
      this.steps.push(numbered.normalised ? shifted(step, this.clock) : step);
      this.choices.push(choices);
    }
    if (action === TICK) this.clock++;
    numbered.choices.set(choices);
    const move = space.moves[space.apply(action, vector)];
    if (step === undefined)
      this.statements.push({ after: this.steps.length, ...describeStatement(space as DesignSpace, move, vector) });
    else this.trace.push(observationIn(space, vector));
  }

  running(): string | null {
    return this.space.facts.running(this.vector[SCHEDULER]);
  }
}

/** Of the step that has just led to that state. */
export function observationIn({ numbered, facts }: StateSpace, vector: Int32Array): Observation {
  return observe(facts.running(vector[SCHEDULER]), numbered.reports.slice(0, numbered.reported));
}

export function describeStatement(
  { programs }: DesignSpace,
  move: Move,
  vector: Int32Array,
): Omit<StatementRun, 'after'> {
  const [{ place: id, ending }] = move.completions;
  const place = programs.places[id];
  const { action } = place;
  const value = 'variable' in action ? vector[programs.firstVariableSlot + action.variable] : undefined;
  const result = ending === 'range' ? 'out of range' : (value ?? ending);
  return { task: place.actor.name, text: `${programs.describe(place)} (${result})` };
}
