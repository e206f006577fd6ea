// A design with the scheduler left out: any ready task may act next. Where ticks only pass the CPU round, they can bring
// each ready task to it and change nothing else, so neither the order of the chains nor who runs affects what can happen.
// For example, the six states in which a, b and c are ready in some order become one. docs/internals/exploration.md has the argument.
//
// The other machines of the model run as usual, and this class stands in for the scheduler: it starts a task for its
// call and takes the CPU away again. A sleep ends at once, and a result is seen at once.

import type { ModelKernel } from '../../../../model/kernel.js';
import { callBy } from '../../../../model/machines/calls.js';
import {
  areTermesRules,
  type Design,
  type Instruction,
  type System,
  type TaskCall,
} from '../../../../model/vocabulary/index.js';
import type { TaskFacts } from '../facts.js';
import { type NumberedMessage, NumberedModel } from '../numbered-model.js';
import { type StateSpace, TICK } from '../space.js';
import { DesignSpace } from './design-space.js';
import { asks } from './formulas.js';
import { type Actor, canTimeOut } from './programs.js';

interface Controls extends Record<'start' | 'preempt' | 'expire', NumberedMessage> {
  readonly slot: number;
  readonly actor: Actor;
}

const REDUCED: string =
  'States that differ only in what ticks change (who runs, the order of the ready tasks, sleeps) count as one.';

/** What keeps the reduction from being sound for this design, if anything does. */
export function obstacleToReduction({ tasks, table, rules }: System, design: Design): string | undefined {
  const some = (test: (action: Instruction, task: string) => boolean): boolean =>
    design.programs.some((program, index) => program?.some((instruction) => test(instruction, tasks[index].name)));
  const classes = [...new Set(tasks.map(({ priority }) => priority))];
  if (!areTermesRules(rules)) return "the rules are not TERMES's";
  if (classes.length > 1 && classes.some((each) => !table.includes(each))) return 'a class has no row in the table';
  if (some((each) => canTimeOut(each) || 'until' in each.action)) return 'a wait has a time limit';
  if (some(({ action }) => action.op === 'TS$SPRI')) return 'a priority can change';
  if (some(({ action }, task) => action.op === 'TS$SUSP' && action.task !== task)) return 'a task suspends another';
  return asks(design, 'inside') ? 'a formula counts the tasks in a section' : undefined;
}

export class ReducedSpace extends DesignSpace {
  readonly initials: StateSpace['initials'];
  private readonly controls: readonly Controls[];
  /** By action. */
  private readonly callers: readonly (Controls | undefined)[];
  private readonly messages: readonly (NumberedMessage | undefined)[];

  /** `from` is a state of the full space of the same design, in which to start instead of at boot. */
  constructor(model: ModelKernel, system: System, design: Design, from?: { space: DesignSpace; vector: Int32Array }) {
    super(new NumberedModel(model, system, { normalised: true, withoutScheduler: true }), system, design, true);
    const { numbered } = this;
    const control = (type: 'start' | 'preempt' | 'expire', to: string): NumberedMessage =>
      numbered.numberMessage({ type, to });
    this.controls = [...this.programs.actors].map(([name, actor]) => ({
      actor,
      slot: numbered.slotOf(name),
      start: control('start', name),
      preempt: control('preempt', name),
      expire: control('expire', name),
    }));
    this.callers = this.moves.map(({ runner }) => this.controls.find(({ actor }) => actor.name === runner));
    this.messages = this.moves.map(
      ({ step, runner }) =>
        step && (runner ? numbered.numberMessage(callBy(runner, step as TaskCall)) : numbered.messageFor(step)),
    );
    const initial = Int32Array.from(from?.vector ?? [...numbered.initials[0], ...this.programs.initial]);
    if (from) numbered.adopt(from.space.numbered, initial);
    this.settle(TICK, initial);
    this.initials = [[...initial]];
    this.bounds.splice(-1, 0, REDUCED);
  }

  actions(vector: Int32Array): readonly number[] {
    const actions = [TICK];
    for (const { slot, actor } of this.controls) {
      if (this.canAct(this.facts.task(vector[slot]))) this.addInstruction(actions, actor, vector);
    }
    this.addSignals(actions, vector);
    return actions;
  }

  canAct({ want, suspended }: TaskFacts): boolean {
    return want === null && !suspended;
  }

  protected step(action: number, vector: Int32Array): number {
    if (action === TICK) return TICK;
    const caller = this.callers[action];
    if (caller !== undefined) this.numbered.step(vector, caller.start);
    return this.settle(this.deliver(this.messages[action] as NumberedMessage, action, vector), vector);
  }

  /** Does what enough ticks would do, and leaves nobody running. */
  private settle(begun: number, vector: Int32Array): number {
    const { numbered, facts } = this;
    let move = begun;
    for (const { slot, start, preempt, expire } of this.controls) {
      if (facts.task(vector[slot]).timed) numbered.step(vector, expire);
      const { answered, suspended } = facts.task(vector[slot]);
      if (answered && !suspended) move = this.deliver(start, move, vector);
      if (facts.task(vector[slot]).running) numbered.step(vector, preempt);
    }
    return move;
  }
}
