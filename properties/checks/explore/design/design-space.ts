// A user's design: each task runs its program, and ticks and signals may fall between any two instructions. This is
// what the full search and the reduced one share. They differ in who may act, and in how a step reaches the model.

import { type Design, isStatement, type System } from '../../../../model/vocabulary/index.js';
import { Facts, type TaskFacts } from '../facts.js';
import type { NumberedMessage, NumberedModel } from '../numbered-model.js';
import { type Move, MoveTable, NORMALISED_CLOCK, type StateSpace } from '../space.js';
import { compile, type Evaluator } from './formulas.js';
import { type Actor, canTimeOut, forwards, Programs } from './programs.js';

/** What raises an exchange's signals. Its slot holds how many it may still send if the line is not on. */
interface Source {
  readonly exchangeSlot: number;
  readonly allowanceSlot: number;
  readonly signalsAfterBrake: number;
  readonly action: number;
}

export abstract class DesignSpace implements StateSpace {
  abstract readonly initials: StateSpace['initials'];
  readonly facts: Facts;
  readonly programs: Programs;
  readonly moves: readonly Move[];
  readonly keepsStutters: boolean = true;
  readonly bounds: string[];
  readonly sources: readonly Source[];
  protected readonly table: MoveTable = new MoveTable();
  /** By place: its action, or for a send of the segment received, the first of one action per segment. */
  private readonly firstActions: readonly number[];
  private readonly formulas: readonly (Evaluator | undefined)[];

  constructor(
    readonly numbered: NumberedModel,
    readonly system: System,
    design: Design,
    readonly reduced: boolean,
  ) {
    const { table } = this;
    const programs = new Programs(system, design, numbered.initials[0].length);
    this.programs = programs;
    this.facts = new Facts(numbered);
    this.moves = table.moves;
    table.addAction({ step: { op: 'tick' } });
    this.firstActions = programs.places.map((place) => {
      const first = table.moves.length;
      const common = { place: place.id, runner: reduced ? place.actor.name : undefined };
      if (isStatement(place.action)) table.addAction(common);
      for (const step of programs.stepsOf(place)) table.addAction({ ...common, step });
      return first;
    });
    this.sources = system.exchanges.map(({ name }, index) => ({
      exchangeSlot: numbered.slotOf(name),
      allowanceSlot: programs.addSlot(0),
      signalsAfterBrake: design.signalsAfterBrake[index],
      action: table.addAction({ step: { op: 'IT$SIGN', exchange: name } }),
    }));
    this.formulas = programs.places.map(({ action }) =>
      isStatement(action) ? compile(action.formula.expression, this) : undefined,
    );
    this.bounds = describeBounds(system, design, numbered.normalised);
  }

  abstract actions(vector: Int32Array): readonly number[];

  /** Whether the task could begin its next instruction. */
  abstract canAct(task: TaskFacts): boolean;

  /** Has the model take the action's step, and gives the move. */
  protected abstract step(action: number, vector: Int32Array): number;

  apply(action: number, vector: Int32Array): number {
    const { step, place = 0 } = this.moves[action];
    if (step === undefined) {
      const value = (this.formulas[place] as Evaluator)(vector);
      return this.table.withCompletion(action, place, this.programs.run(this.programs.places[place], value, vector));
    }
    for (const source of this.sources) {
      if (action === source.action && !this.isOn(source, vector)) vector[source.allowanceSlot]--;
    }
    const move = this.step(action, vector);
    for (const source of this.sources) {
      if (this.isOn(source, vector)) vector[source.allowanceSlot] = source.signalsAfterBrake;
    }
    return move;
  }

  /** Sends one message into the model, and adds what comes of it to the move. */
  protected deliver(message: NumberedMessage, move: number, vector: Int32Array): number {
    const { numbered, table } = this;
    numbered.step(vector, message);
    let extended = move;
    for (let index = 0; index < numbered.reported; index++) {
      const { type, value } = numbered.reports[index];
      if (type === 'returned')
        extended = table.withCompletion(extended, this.programs.receive(value, vector).id, value.status);
      if (type === 'signed' && value === 'overflow') extended = table.withOverflow(extended);
    }
    return extended;
  }

  protected addInstruction(actions: number[], actor: Actor, vector: Int32Array): void {
    if (this.programs.lacksSegment(actor, vector)) return;
    const place = this.programs.placeOf(actor, vector);
    const { segmentSlot } = actor;
    actions.push(
      this.firstActions[place.id] + (segmentSlot !== undefined && forwards(place) ? vector[segmentSlot] : 0),
    );
  }

  protected addSignals(actions: number[], vector: Int32Array): void {
    for (const source of this.sources) {
      if (this.isOn(source, vector) || vector[source.allowanceSlot] > 0) actions.push(source.action);
    }
  }

  private isOn({ exchangeSlot }: Source, vector: Int32Array): boolean {
    return this.facts.exchange(vector[exchangeSlot]).line === 'on';
  }
}

const TIME_LIMITS: string =
  'A call that keeps timing out is no livelock if the ready tasks could keep meeting it in time, with no sleep or signal.';

function describeBounds(system: System, design: Design, normalised: boolean): string[] {
  const idlers = system.tasks.filter((_, index) => design.programs[index] === null).map(({ name }) => name);
  return [
    'Each task runs its program, with any number of ticks and signals between any two instructions.',
    ...(idlers.length > 0 ? [`With no program, and so computing for ever: ${idlers.join(', ')}.`] : []),
    ...system.exchanges.map(
      ({ name }, index) =>
        `${name} is signalled at any rate while its line is on, and at most ${design.signalsAfterBrake[index]} times after.`,
    ),
    normalised ? NORMALISED_CLOCK : 'The clock is kept exact, as a program has an absolute limit.',
    'Runs are fair: ticks never stop, a task that keeps getting the CPU makes its call, and a device that may signal does.',
    ...(design.programs.some((program) => program?.some(canTimeOut)) ? [TIME_LIMITS] : []),
  ];
}
