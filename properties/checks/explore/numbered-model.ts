// The model, with each machine state (a cell) and each message replaced by a number. A system has millions of states,
// but each of its machines has few. So a state of the system is a vector with one cell number for each machine, and a
// machine is asked only once what a cell does with a message. After that the answer is looked up.
//
// For example, in the state [3, 7, 2] a message goes to the machine in slot 1. If cell 7 is known to become cell 9 and
// to send message 5, the state becomes [3, 9, 2] and message 5 is delivered next.

import type { ModelKernel } from '../../../model/kernel.js';
import { type ClockContext, ticksUntil } from '../../../model/machines/clock.js';
import { CLOCK, type Message, OBSERVER, type Report, type Request } from '../../../model/machines/messages.js';
import type { Cell } from '../../../model/runtime/cell.js';
import { endlessMessages, MAX_MESSAGES, type Network } from '../../../model/runtime/network.js';
import { requestFor } from '../../../model/runtime/steps.js';
import type { Step, System } from '../../../model/vocabulary/index.js';
import { IntList } from './int-list.js';

const NO_SLOT = -1;

/** A message, and where it goes. */
export interface NumberedMessage {
  readonly message: Message;
  readonly slot: number;
  /** Its number among the messages to that slot, which keeps each cell's row short. */
  readonly column: number;
  readonly id: number;
}

export class NumberedModel {
  /** The state after boot. */
  readonly initial: readonly number[];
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

  /** With `normalised`, the clock always reads 0, so a deadline or an absolute limit is a distance from now. */
  constructor(
    model: ModelKernel,
    system: System,
    readonly normalised: boolean,
  ) {
    this.network = model.boot(system).network;
    this.columns = this.network.cells.map(() => 0);
    this.initial = this.network.cells.map((cell, slot) => this.cellId(cell, slot));
  }

  slotOf(name: string): number {
    return this.network.slotOf(name);
  }

  cell<Context>(id: number): Cell<Context> {
    return this.cells[id] as Cell<Context>;
  }

  messageFor(step: Step): NumberedMessage {
    return this.numberMessage(requestFor(step));
  }

  /** Makes one step in place, delivering in the same order as `Network`. */
  step(vector: Int32Array, first: NumberedMessage): void {
    const { pending, messages, rows } = this;
    this.reported = 0;
    pending.length = 0;
    pending.push(first.id);
    for (let budget = MAX_MESSAGES; pending.length > 0; budget--) {
      if (budget === 0) throw endlessMessages();
      const numbered = messages[pending.items[--pending.length]];
      if (numbered.slot === NO_SLOT) {
        this.reports[this.reported++] = numbered.message as Report;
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

  private learn(cell: number, { message, slot, column }: NumberedMessage): number {
    const outbox: Message[] = [];
    const next = this.cells[cell].react(message as Request, outbox);
    const reaction = [
      next === this.cells[cell] ? cell : this.cellId(next, slot),
      outbox.length,
      ...outbox.reverse().map((sent) => this.numberMessage(sent).id),
    ];
    const row = this.rows[cell];
    while (row.length < column) row.push(-1);
    row[column] = this.reactions.length;
    for (const item of reaction) this.reactions.push(item);
    return row[column];
  }

  private cellId(given: Cell, slot: number): number {
    const cell = slot === CLOCK && this.normalised ? atTimeZero(given as Cell<ClockContext>) : given;
    const key = JSON.stringify([cell.value, cell.context]);
    let id = this.cellIds.get(key);
    if (id === undefined) {
      id = this.cells.push(cell) - 1;
      this.cellIds.set(key, id);
      this.rows.push([]);
    }
    return id;
  }

  private numberMessage(message: Message): NumberedMessage {
    const text = JSON.stringify(message);
    let numbered = this.messagesByText.get(text);
    if (numbered === undefined) {
      const slot = message.to === OBSERVER ? NO_SLOT : this.network.slotOf(message.to);
      numbered = { message, slot, column: slot === NO_SLOT ? 0 : this.columns[slot]++, id: this.messages.length };
      this.messages.push(numbered);
      this.messagesByText.set(text, numbered);
    }
    return numbered;
  }
}

/** Moving the clock and every deadline by the same amount changes no behaviour (the shift law). */
function atTimeZero(cell: Cell<ClockContext>): Cell<ClockContext> {
  const { context } = cell;
  const timers = context.timers.map(({ task, deadline }) => ({ task, deadline: ticksUntil(deadline, context) }));
  return cell.withContext({ now: 0, timers });
}
