// The model, with each machine state (a cell) and each message replaced by a number. A system has millions of states,
// but each of its machines has few. So a state of the system is a vector with one cell number for each machine, and a
// machine is asked only once what a cell does with a message. After that the answer is looked up.
//
// For example, in the state [3, 7, 2] a message goes to the machine in slot 1. If cell 7 is known to become cell 9 and
// to send message 5, the state becomes [3, 9, 2] and message 5 is delivered next.

import type { ModelKernel } from '../../../model/kernel.js';
import { CHOOSER, type Choice } from '../../../model/machines/chosen/messages.js';
import {
  CLOCK,
  type Message,
  OBSERVER,
  type Report,
  type Request,
  SCHEDULER,
} from '../../../model/machines/messages.js';
import { FIRST_TASK_SLOT } from '../../../model/runtime/boot.js';
import type { Cell } from '../../../model/runtime/cell.js';
import { endlessMessages, MAX_MESSAGES, type Network } from '../../../model/runtime/network.js';
import { requestFor } from '../../../model/runtime/steps.js';
import { areTermesRules, leavesChoices, type Step, type System } from '../../../model/vocabulary/index.js';
import { atTimeZero, oneTickLater, unordered } from './canonical.js';
import { Choices, inFixedOrder } from './choices.js';
import { IntList } from './int-list.js';

const NO_SLOT = -1;
const NOTHING = -1;

/** A message, and where it goes. */
export interface NumberedMessage {
  readonly message: Message | Choice;
  readonly slot: number;
  /** Its number among the messages to that slot, which keeps each cell's row short. */
  readonly column: number;
  readonly id: number;
  /** Of a choice: the ids of the messages of which one is sent, or `NOTHING`. */
  readonly options: readonly number[] | undefined;
}

export interface Numbering {
  /** The clock always reads 0, so a deadline or an absolute limit is a distance from now. */
  readonly normalised: boolean;
  /** What the other machines send to the scheduler is dropped. */
  readonly withoutScheduler?: boolean;
}

export class NumberedModel {
  /** The states after boot. There are several if the rules leave the first dispatch free. */
  readonly initials: readonly (readonly number[])[];
  readonly normalised: boolean;
  readonly choices: Choices = new Choices();
  /** What the last step reported: the first `reported` of these. */
  readonly reports: Report[] = [];
  reported: number = 0;

  private readonly network: Network;
  private readonly cells: Cell[] = [];
  private readonly cellIds: Map<string, number> = new Map();
  private readonly messages: NumberedMessage[] = [];
  private readonly messagesByText: Map<string, NumberedMessage> = new Map();
  private readonly columns: number[];
  /** By cell and column, where the reaction starts in `reactions`. */
  private readonly rows: number[][] = [];
  /** Each is the next cell, the number of messages sent, and their ids, last first. */
  private readonly reactions: IntList = new IntList();
  private readonly pending: IntList = new IntList();
  /** The message before which the tasks' own deadlines must be moved, and what each of their cells then becomes. */
  private readonly ageing: NumberedMessage | undefined;
  private readonly aged: Map<number, number> = new Map();

  constructor(
    model: ModelKernel,
    private readonly system: System,
    private readonly numbering: Numbering,
  ) {
    const instance = model.boot(system);
    this.network = instance.network;
    this.normalised = numbering.normalised;
    this.columns = this.network.cells.map(() => 0);
    this.initials = instance.boots().map((cells) => cells.map((cell, slot) => this.cellId(cell, slot)));
    this.ageing = this.normalised && !areTermesRules(system.rules) ? this.messageFor({ op: 'tick' }) : undefined;
  }

  slotOf(name: string): number {
    return this.network.slotOf(name);
  }

  cell<Context>(id: number): Cell<Context> {
    return this.cells[id] as Cell<Context>;
  }

  /** Turns another's numbers for the cells of the same system into ours, in place. */
  adopt(other: NumberedModel, vector: Int32Array): void {
    for (const slot of this.columns.keys()) vector[slot] = this.cellId(other.cells[vector[slot]], slot);
  }

  messageFor(step: Step): NumberedMessage {
    return this.numberMessage(requestFor(step));
  }

  numberMessage(message: Message | Choice): NumberedMessage {
    const text = JSON.stringify(message);
    let numbered = this.messagesByText.get(text);
    if (numbered === undefined) {
      const options = message.to === CHOOSER ? this.numberOptions(message) : undefined;
      const slot = message.to === OBSERVER || message.to === CHOOSER ? NO_SLOT : this.network.slotOf(message.to);
      const column = slot === NO_SLOT ? 0 : this.columns[slot]++;
      numbered = { message, slot, column, id: this.messages.length, options };
      this.messages.push(numbered);
      this.messagesByText.set(text, numbered);
    }
    return numbered;
  }

  /** Makes one step in place, delivering in the same order as `Network`. */
  step(vector: Int32Array, first: NumberedMessage): void {
    const { pending, messages, rows } = this;
    if (first === this.ageing) this.age(vector);
    this.reported = 0;
    pending.length = 0;
    pending.push(first.id);
    for (let budget = MAX_MESSAGES; pending.length > 0; budget--) {
      if (budget === 0) throw endlessMessages();
      const numbered = messages[pending.items[--pending.length]];
      if (numbered.slot === NO_SLOT) {
        if (numbered.options === undefined) this.reports[this.reported++] = numbered.message as Report;
        else this.choose(numbered.options);
        continue;
      }
      const cell = vector[numbered.slot];
      const row = rows[cell];
      const known = numbered.column < row.length ? row[numbered.column] : -1;
      const start = known >= 0 ? known : this.learn(cell, numbered);
      const { items } = this.reactions;
      vector[numbered.slot] = items[start];
      for (let sent = 0; sent < items[start + 1]; sent++) pending.push(items[start + 2 + sent]);
    }
  }

  private choose(options: readonly number[]): void {
    const chosen = options[options.length === 1 ? 0 : this.choices.pick(options.length)];
    if (chosen !== NOTHING) this.pending.push(chosen);
  }

  private age(vector: Int32Array): void {
    for (let slot = FIRST_TASK_SLOT; slot < FIRST_TASK_SLOT + this.system.tasks.length; slot++) {
      const cell = vector[slot];
      vector[slot] = this.aged.get(cell) ?? this.cellId(oneTickLater(this.cell(cell)), slot);
      this.aged.set(cell, vector[slot]);
    }
  }

  private learn(cell: number, { message, slot, column }: NumberedMessage): number {
    const outbox: Message[] = [];
    const next = this.cells[cell].react(message as Request, outbox);
    const sent = this.numbering.withoutScheduler ? outbox.filter(({ to }) => to !== SCHEDULER) : outbox;
    const reaction = [
      next === this.cells[cell] ? cell : this.cellId(next, slot),
      sent.length,
      ...sent.reverse().map((each) => this.numberMessage(each).id),
    ];
    const row = this.rows[cell];
    while (row.length < column) row.push(-1);
    row[column] = this.reactions.length;
    for (const item of reaction) this.reactions.push(item);
    return row[column];
  }

  private cellId(given: Cell, slot: number): number {
    let cell = given;
    if (slot === CLOCK && this.normalised) cell = atTimeZero(given as Cell<never>);
    if (slot === SCHEDULER && leavesChoices(this.system)) cell = unordered(given as Cell<never>);
    const key = JSON.stringify([cell.value, cell.context]);
    let id = this.cellIds.get(key);
    if (id === undefined) {
      id = this.cells.push(cell) - 1;
      this.cellIds.set(key, id);
      this.rows.push([]);
    }
    return id;
  }

  private numberOptions({ options }: Choice): number[] {
    return inFixedOrder(options).map((option) =>
      option === null ? NOTHING : this.numberMessage(option as Request).id,
    );
  }
}
