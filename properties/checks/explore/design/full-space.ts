// A design with every state of the kernel kept apart.

import type { ModelKernel } from '../../../../model/kernel.js';
import { SCHEDULER } from '../../../../model/machines/messages.js';
import type { Design, System } from '../../../../model/vocabulary/index.js';
import type { TaskFacts } from '../facts.js';
import { type NumberedMessage, NumberedModel } from '../numbered-model.js';
import { type StateSpace, TICK } from '../space.js';
import { DesignSpace } from './design-space.js';

export class FullSpace extends DesignSpace {
  readonly initials: StateSpace['initials'];
  /** What a tick does to the CPU, with the clock standing still. No search takes it, but `InTime` does. */
  readonly slice: number;
  private readonly messages: readonly (NumberedMessage | undefined)[];

  constructor(model: ModelKernel, system: System, design: Design) {
    // A program's absolute limit is a fixed time, which the shift law does not cover.
    const normalised = !design.programs.some((program) => program?.some(({ action }) => 'until' in action));
    super(new NumberedModel(model, system, { normalised }), system, design, false);
    const { numbered } = this;
    this.initials = numbered.initials.map((cells) => [...cells, ...this.programs.initial]);
    this.messages = [
      ...this.moves.map(({ step }) => step && numbered.messageFor(step)),
      numbered.numberMessage({ type: 'tick', to: SCHEDULER }),
    ];
    this.slice = this.table.addAction({ step: { op: 'tick' } });
  }

  actions(vector: Int32Array): readonly number[] {
    const actions = [TICK];
    const actor = this.programs.actors.get(this.facts.running(vector[SCHEDULER]) as string);
    if (actor !== undefined) this.addInstruction(actions, actor, vector);
    this.addSignals(actions, vector);
    return actions;
  }

  canAct({ running }: TaskFacts): boolean {
    return running;
  }

  protected step(action: number, vector: Int32Array): number {
    const move = this.deliver(this.messages[action] as NumberedMessage, action, vector);
    return this.table.withChoices(move, this.numbered.choices.taken);
  }
}
