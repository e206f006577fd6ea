// A system whose tasks may do anything: in each state, every call with every argument from a finite set.

import type { ModelKernel } from '../../../model/kernel.js';
import { SCHEDULER } from '../../../model/machines/messages.js';
import { isTaskCall, type Step, type System } from '../../../model/vocabulary/index.js';
import { Facts } from './facts.js';
import { type NumberedMessage, NumberedModel } from './numbered-model.js';
import { type Alphabet, DEFAULT_UNITS, stepsOf } from './small-system.js';
import { type Move, MoveTable, NORMALISED_CLOCK, OUT_OF_BOUNDS, type StateSpace } from './space.js';

export class OpenSpace implements StateSpace {
  readonly numbered: NumberedModel;
  readonly facts: Facts;
  readonly steps: readonly Step[];
  readonly moves: readonly Move[];
  readonly initials: StateSpace['initials'];
  readonly keepsStutters: boolean = false;
  readonly bounds: readonly string[];
  private readonly table: MoveTable = new MoveTable();
  private readonly messages: readonly NumberedMessage[];
  private readonly everyAction: readonly number[];
  private readonly interrupts: readonly number[];
  private readonly semaphores: readonly { readonly slot: number; readonly count: number }[];
  private readonly countSpread: number;

  constructor(
    model: ModelKernel,
    readonly system: System,
    alphabet: Alphabet,
  ) {
    this.numbered = new NumberedModel(model, system, { normalised: true });
    this.facts = new Facts(this.numbered);
    this.initials = this.numbered.initials;
    this.moves = this.table.moves;
    this.steps = stepsOf(system, alphabet);
    this.messages = this.steps.map((step) => this.numbered.messageFor(step));
    this.everyAction = this.steps.map((step) => this.table.addAction({ step }));
    this.interrupts = this.everyAction.filter((action) => !isTaskCall(this.steps[action]));
    this.semaphores = system.semaphores.map(({ name, count }) => ({ slot: this.numbered.slotOf(name), count }));
    this.countSpread = alphabet.countSpread ?? Math.max(...(alphabet.units ?? DEFAULT_UNITS));
    this.bounds = describeBounds(this.steps, system.semaphores.length > 0 ? this.countSpread : undefined);
  }

  allowsCount(count: number, atBoot: number): boolean {
    return count <= this.countSpread || Math.abs(count - atBoot) <= this.countSpread;
  }

  actions(vector: Int32Array): readonly number[] {
    return this.facts.running(vector[SCHEDULER]) === null ? this.interrupts : this.everyAction;
  }

  apply(action: number, vector: Int32Array): number {
    this.numbered.step(vector, this.messages[action]);
    for (const { slot, count } of this.semaphores) {
      if (!this.allowsCount(this.facts.count(vector[slot]), count)) return OUT_OF_BOUNDS;
    }
    return this.table.withChoices(action, this.numbered.choices.taken);
  }
}

function describeBounds(steps: readonly Step[], countSpread: number | undefined): string[] {
  const values = new Map<string, Set<unknown>>();
  for (const [name, value] of steps.flatMap((step) => Object.entries(step))) {
    values.set(name, (values.get(name) ?? new Set()).add(name === 'until' ? `clock + ${value}` : value));
  }
  const [[, operations], ...argumentValues] = values;
  const listed = argumentValues.map(([name, set]) => `${name} ${[...set].join(', ')}`);
  return [
    `In every state, any of: ${[...operations].join(', ')}.`,
    ...(listed.length > 0 ? [`Arguments: ${listed.join('; ')}.`] : []),
    ...(countSpread === undefined
      ? []
      : [`A semaphore's count stays within ${countSpread} of 0 or of its boot value.`]),
    NORMALISED_CLOCK,
    'Fairness: ticks never stop.',
  ];
}
