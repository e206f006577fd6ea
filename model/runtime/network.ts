// One booted system: a cell per object, and the delivery of messages between them. No rule of the kernel is here.

import { CLOCK, type Message, OBSERVER, type Report, type Request, SCHEDULER } from '../machines/messages.js';
import { KernelFault } from '../vocabulary/index.js';
import type { Cell } from './cell.js';

// A tick that ends 255 waits takes under 2,000 messages. Only a machine that was given a fault gets this far.
export const MAX_MESSAGES: number = 100_000;

export function endlessMessages(): KernelFault {
  return new KernelFault('the machines never stop sending messages');
}

export class Network {
  /** Both are empty between two sends. They are kept, as making them costs more than most messages do. */
  private readonly pending: Message[] = [];
  private readonly outbox: Message[] = [];

  constructor(
    public cells: Cell[],
    private readonly slots: ReadonlyMap<string, number>,
  ) {}

  slotOf(address: Request['to']): number {
    if (address === SCHEDULER || address === CLOCK) return address;
    const slot = this.slots.get(address);
    if (slot === undefined) throw new KernelFault(`a message went to '${address}', which the system does not have`);
    return slot;
  }

  /** Depth first: all that one message sets off is done before the next from the same sender is delivered. */
  send(request: Request, reports: Report[]): void {
    const { cells, pending, outbox } = this;
    // A send that threw may have left some.
    if (pending.length + outbox.length > 0) pending.length = outbox.length = 0;
    let budget = MAX_MESSAGES;
    for (let message: Message | undefined = request; message !== undefined; message = pending.pop()) {
      const { to } = message;
      if (to === OBSERVER) {
        reports.push(message as Report);
        continue;
      }
      const slot = this.slotOf(to);
      cells[slot] = cells[slot].react(message as Request, outbox);
      while (outbox.length > 0) pending.push(outbox.pop() as Message);
      if (--budget === 0) throw endlessMessages();
    }
  }
}
