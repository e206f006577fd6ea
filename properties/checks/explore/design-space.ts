// A user's design: each task runs its program, and ticks and signals may fall between any two calls.

import type { ModelKernel } from '../../../model/kernel.js';
import { type Report, SCHEDULER } from '../../../model/machines/messages.js';
import {
  CALLS,
  type Design,
  type Instruction,
  type Program,
  type Return,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';
import { Facts } from './facts.js';
import { type NumberedMessage, NumberedModel } from './numbered-model.js';
import type { FindingKind } from './result.js';
import { type Hazard, NORMALISED_CLOCK, type StateSpace, TICK } from './space.js';

const NO_SEGMENT = -1;

/** A task with a program. Its slots hold its next instruction and the segment that it received last. */
interface Actor {
  readonly name: string;
  readonly program: Program;
  readonly counterSlot: number;
  readonly segmentSlot: number;
  /** By instruction: its move, or for a send of the segment received, the first of one move per segment. */
  readonly moves: readonly number[];
}

/** What raises an exchange's signals. Its slot holds how many it may still send if the line is not on. */
interface Source {
  readonly exchangeSlot: number;
  readonly allowanceSlot: number;
  readonly signalsAfterBrake: number;
  readonly move: number;
}

export class DesignSpace implements StateSpace {
  readonly numbered: NumberedModel;
  readonly facts: Facts;
  readonly steps: Step[] = [{ op: 'tick' }];
  readonly initial: number[];
  readonly keepsStutters: boolean = true;
  readonly bounds: readonly string[];
  /** The kinds of hazard that it looks for. */
  readonly safeguards: readonly { readonly kind: FindingKind; readonly name: string; readonly atStake: boolean }[];
  readonly actors: Map<string, Actor> = new Map();
  readonly sources: readonly Source[];
  private readonly messages: readonly NumberedMessage[];
  private lost: string | undefined;

  constructor(
    model: ModelKernel,
    readonly system: System,
    design: Design,
  ) {
    // A program's absolute limit is a fixed time, which the shift law does not cover.
    const normalised = !design.programs.some((program) => program?.some(({ call }) => 'until' in call));
    this.numbered = new NumberedModel(model, system, normalised);
    this.facts = new Facts(this.numbered);
    this.initial = [...this.numbered.initial];
    for (const [index, program] of design.programs.entries()) {
      if (program !== null) this.addActor(system.tasks[index].name, program);
    }
    this.sources = system.exchanges.map(({ name }, index) => ({
      exchangeSlot: this.numbered.slotOf(name),
      allowanceSlot: this.initial.push(0) - 1,
      signalsAfterBrake: design.signalsAfterBrake[index],
      move: this.steps.push({ op: 'IT$SIGN', exchange: name }) - 1,
    }));
    this.messages = this.steps.map((step) => this.numbered.messageFor(step));
    this.bounds = describeBounds(system, design, normalised);
    const instructions = design.programs.flatMap((program) => program ?? []);
    const enables = instructions.some(({ call }) => call.op === 'IT$ENAB');
    const hasSections = instructions.some(({ inside }) => inside);
    this.safeguards = [
      { kind: 'overflow', name: 'no buffer overflows', atStake: enables },
      { kind: 'exclusion', name: 'one task at a time is inside a section', atStake: hasSections },
      { kind: 'no-segment', name: 'a task passes on only what it has received', atStake: instructions.some(forwards) },
    ];
  }

  moves(vector: Int32Array): readonly number[] {
    const moves = [TICK];
    const actor = this.actors.get(this.facts.running(vector[SCHEDULER]) as string);
    if (actor !== undefined && !lacksSegment(actor, vector)) {
      const counter = vector[actor.counterSlot];
      moves.push(actor.moves[counter] + (forwards(actor.program[counter]) ? vector[actor.segmentSlot] : 0));
    }
    for (const source of this.sources) {
      if (this.isOn(source, vector) || vector[source.allowanceSlot] > 0) moves.push(source.move);
    }
    return moves;
  }

  apply(move: number, vector: Int32Array): boolean {
    const { numbered } = this;
    for (const source of this.sources) {
      if (move === source.move && !this.isOn(source, vector)) vector[source.allowanceSlot]--;
    }
    numbered.step(vector, this.messages[move]);
    this.lost = undefined;
    for (let index = 0; index < numbered.reported; index++) this.note(numbered.reports[index], move, vector);
    for (const source of this.sources) {
      if (this.isOn(source, vector)) vector[source.allowanceSlot] = source.signalsAfterBrake;
    }
    return true;
  }

  hazard(vector: Int32Array): Hazard | undefined {
    if (this.lost !== undefined) return { kind: 'overflow', message: `${this.lost} is full, and a signal is lost` };
    const insiders = new Map<string | undefined, string>();
    for (const actor of this.actors.values()) {
      const { inside } = actor.program[vector[actor.counterSlot]];
      if (inside !== undefined && insiders.has(inside)) {
        return { kind: 'exclusion', message: `${insiders.get(inside)} and ${actor.name} are both inside ${inside}` };
      }
      insiders.set(inside, actor.name);
      if (lacksSegment(actor, vector)) {
        return { kind: 'no-segment', message: `${actor.name} is to send the segment it received, but has had none` };
      }
    }
    return undefined;
  }

  private addActor(name: string, program: Program): void {
    const moves = program.map((instruction) => {
      const { call } = instruction;
      const first = this.steps.length;
      const calls = forwards(instruction)
        ? this.system.segments.map(({ name }) => ({ ...call, segment: name }))
        : [call];
      this.steps.push(...(calls as Step[]));
      return first;
    });
    const counterSlot = this.initial.push(0) - 1;
    const segmentSlot = this.initial.push(NO_SEGMENT) - 1;
    this.actors.set(name, { name, program, counterSlot, segmentSlot, moves });
  }

  private note(report: Report, move: number, vector: Int32Array): void {
    if (report.type === 'returned') this.advance(report.value, vector);
    if (report.type === 'signed' && report.value === 'overflow') {
      this.lost = (this.steps[move] as { exchange: string }).exchange;
    }
  }

  private advance({ task, status, value }: Return, vector: Int32Array): void {
    const { program, counterSlot, segmentSlot } = this.actors.get(task) as Actor;
    const { call, on, next } = program[vector[counterSlot]];
    vector[counterSlot] = on[status] ?? next;
    if (value !== undefined && CALLS[call.op].result === 'segment' && program.some(forwards)) {
      vector[segmentSlot] = this.system.segments.findIndex(({ name }) => name === value);
    }
  }

  private isOn({ exchangeSlot }: Source, vector: Int32Array): boolean {
    return this.facts.exchange(vector[exchangeSlot]).line === 'on';
  }
}

function forwards({ call }: Instruction): boolean {
  return call.op === 'MB$SEND' && !('segment' in call);
}

function lacksSegment({ program, counterSlot, segmentSlot }: Actor, vector: Int32Array): boolean {
  return vector[segmentSlot] === NO_SEGMENT && forwards(program[vector[counterSlot]]);
}

function describeBounds(system: System, design: Design, normalised: boolean): string[] {
  const idlers = system.tasks.filter((_, index) => design.programs[index] === null).map(({ name }) => name);
  return [
    'Each task runs its program, with any number of ticks and signals between any two calls.',
    ...(idlers.length > 0 ? [`With no program, and so computing for ever: ${idlers.join(', ')}.`] : []),
    ...system.exchanges.map(
      ({ name }, index) =>
        `${name} is signalled at any rate while its line is on, and at most ${design.signalsAfterBrake[index]} times after.`,
    ),
    normalised ? NORMALISED_CLOCK : 'The clock is kept exact, as a program has an absolute limit.',
    'Fairness: ticks never stop; a task that keeps getting the CPU makes its call; a line that keeps being on signals.',
  ];
}
