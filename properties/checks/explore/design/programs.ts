// The part of a state that belongs to the design and not to the kernel: where each task is in its program, the segment
// that it received last, and the variables. Each has a slot after the model's cells.

import {
  CALLS,
  type Design,
  type Ending,
  formatStep,
  type Instruction,
  isStatement,
  type Return,
  type Statement,
  type Step,
  type System,
} from '../../../../model/vocabulary/index.js';

const NO_SEGMENT: number = -1;

/** A task with a program. */
export interface Actor {
  readonly name: string;
  readonly places: readonly Place[];
  /** Holds the `id` of its next instruction. */
  readonly counterSlot: number;
  /** Absent if it never passes a segment on. */
  readonly segmentSlot?: number;
}

/** An instruction of one task. */
export interface Place extends Instruction {
  /** Its number among the instructions of all programs, and its index in its own. */
  readonly id: number;
  readonly index: number;
  readonly actor: Actor;
}

export class Programs {
  readonly actors: Map<string, Actor> = new Map();
  readonly places: Place[] = [];
  /** What the slots hold at boot. */
  readonly initial: number[] = [];
  readonly firstVariableSlot: number;

  constructor(
    private readonly system: System,
    readonly design: Design,
    private readonly firstSlot: number,
  ) {
    for (const [index, program] of design.programs.entries()) {
      if (program !== null) this.addActor(system.tasks[index].name, program);
    }
    this.firstVariableSlot = firstSlot + this.initial.length;
    for (const { value } of design.variables) this.addSlot(value);
  }

  addSlot(value: number): number {
    return this.firstSlot + this.initial.push(value) - 1;
  }

  placeOf({ counterSlot }: Actor, vector: Int32Array): Place {
    return this.places[vector[counterSlot]];
  }

  /** The steps that the instruction can be: one for each segment if it passes one on, and none for a statement. */
  stepsOf(place: Place): Step[] {
    const { action } = place;
    if (isStatement(action)) return [];
    return (
      forwards(place) ? this.system.segments.map(({ name }) => ({ ...action, segment: name })) : [action]
    ) as Step[];
  }

  lacksSegment(actor: Actor, vector: Int32Array): boolean {
    const { segmentSlot } = actor;
    return segmentSlot !== undefined && vector[segmentSlot] === NO_SEGMENT && forwards(this.placeOf(actor, vector));
  }

  /** Runs the statement, whose formula has that value. A variable that would leave its range stays as it is. */
  run(place: Place, value: number, vector: Int32Array): Ending {
    const statement = place.action as Statement;
    let ending: Ending = value === 0 ? 'false' : 'true';
    if (statement.op === 'set') {
      ending = value >= 0 && value <= this.design.variables[statement.variable].max ? 'ok' : 'range';
      if (ending === 'ok') vector[this.firstVariableSlot + statement.variable] = value;
    }
    this.leave(place, ending, vector);
    return ending;
  }

  /** Takes the task past the call that has returned, and gives that call. */
  receive({ task, status, value }: Return, vector: Int32Array): Place {
    const actor = this.actors.get(task) as Actor;
    const place = this.placeOf(actor, vector);
    this.leave(place, status, vector);
    if (
      actor.segmentSlot !== undefined &&
      value !== undefined &&
      CALLS[(place.action as Step).op as 'MB$RCIW'].result === 'segment'
    ) {
      vector[actor.segmentSlot] = this.system.segments.findIndex(({ name }) => name === value);
    }
    return place;
  }

  describe(place: Place): string {
    const { action } = place;
    if (!isStatement(action))
      return forwards(place) ? `MB$SEND(${Object(action).mailbox})` : formatStep(action as Step);
    if (action.op !== 'set') return `${action.op} ${action.formula.text}`;
    return `set ${this.design.variables[action.variable].name} to ${action.formula.text}`;
  }

  private leave(place: Place, ending: Ending, vector: Int32Array): void {
    vector[place.actor.counterSlot] = place.id - place.index + (place.on[ending] ?? place.next);
  }

  private addActor(name: string, program: readonly Instruction[]): void {
    const places: Place[] = [];
    const counterSlot = this.addSlot(this.places.length);
    const actor = {
      name,
      places,
      counterSlot,
      segmentSlot: program.some(forwards) ? this.addSlot(NO_SEGMENT) : undefined,
    };
    for (const [index, instruction] of program.entries()) {
      places.push({ progress: undefined, ...instruction, id: this.places.length, index, actor });
      this.places.push(places[index]);
    }
    this.actors.set(name, actor);
  }
}

/** Whether it sends the segment that its task received last. */
export function forwards({ action }: Instruction): boolean {
  return action.op === 'MB$SEND' && !('segment' in action);
}

/** Whether it is a receive or a connect that can wait and then give up. */
export function canTimeOut({ action }: Instruction): boolean {
  if (isStatement(action) || CALLS[action.op].waitKind === 'sleep') return false;
  return 'until' in action || ('ticks' in action && action.ticks > 0);
}

export function isIn({ inside, reading }: Pick<Instruction, 'inside' | 'reading'>, section: string): boolean {
  return inside.includes(section) || reading.includes(section);
}
