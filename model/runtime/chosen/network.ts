// Delivers messages as under TERMES's rules, and has a chooser pick among the options that a machine offers.

import { CHOOSER, type Choice, type Message } from '../../machines/chosen/messages.js';
import { OBSERVER, type Report, type Request, type Message as TermesMessage } from '../../machines/messages.js';
import { endlessMessages, MAX_MESSAGES, Network } from '../network.js';

/** Gives the index of an option, or `ABANDON`. It is asked only where there are several. */
export type Chooser = (options: Choice['options']) => number;

export const ABANDON: number = -1;

export class ChosenNetwork extends Network {
  /** False if the chooser abandoned the step, which leaves the cells half way. */
  override send(request: Message | Request, reports: Report[], choose: Chooser = (): number => 0): boolean {
    const { cells } = this;
    const pending: Message[] = [];
    const outbox: TermesMessage[] = [];
    let budget = MAX_MESSAGES;
    for (let message = request as Message | undefined; message !== undefined; message = pending.pop()) {
      if (message.to === OBSERVER) reports.push(message);
      else if (message.to === CHOOSER) {
        const index = message.options.length === 1 ? 0 : choose(message.options);
        if (index === ABANDON) return false;
        const option = message.options[index];
        if (option !== null) pending.push(option);
      } else {
        const slot = this.slotOf(message.to);
        cells[slot] = cells[slot].react(message as Request, outbox);
        while (outbox.length > 0) pending.push(outbox.pop() as Message);
      }
      if (--budget === 0) throw endlessMessages();
    }
    return true;
  }
}
