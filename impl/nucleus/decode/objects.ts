// Semaphores, mailboxes and exchanges.

import { hex } from '../../../emulator/cpu/index.js';
import type { ExchangeState, Flow, LineLevel, MailboxState, SemaphoreState } from '../../../model/vocabulary/index.js';
import { corrupt, NONE, type Ram } from './ram.js';

const LINE_WITH_GATE: Readonly<Record<Flow, LineLevel>> = { open: 'on', braked: 'braked', stopped: 'off' };

const RET = 0xc9;

export class ObjectReader {
  private readonly tokens: Readonly<Record<'semaphores' | 'mailboxes' | 'exchanges' | 'segments', number[]>>;
  private readonly segmentNames: ReadonlyMap<number, string>;

  constructor(private readonly ram: Ram) {
    const { semaphores, mailboxes, exchanges, segments } = ram.system;
    this.tokens = {
      semaphores: ram.tokensOf(semaphores),
      mailboxes: ram.tokensOf(mailboxes),
      exchanges: ram.tokensOf(exchanges),
      segments: ram.tokensOf(segments),
    };
    this.segmentNames = ram.namesBy(segments);
  }

  semaphores(): SemaphoreState[] {
    const { ram } = this;
    return this.tokens.semaphores.map(
      (token: number, index: number): SemaphoreState => ({
        name: ram.system.semaphores[index].name,
        count: ram.word(token + ram.layout.SEMAPHORE_COUNT),
        waiters: ram.waiters(token + ram.layout.SEMAPHORE_WAITERS),
      }),
    );
  }

  mailboxes(): MailboxState[] {
    const { ram } = this;
    const { memory, layout } = ram;
    let queued = 0;
    const mailboxes = this.tokens.mailboxes.map((token: number, index: number): MailboxState => {
      const { name } = ram.system.mailboxes[index];
      const segments = this.objectChain(token, name);
      queued += segments.length;
      return { name, segments, waiters: ram.waiters(token + layout.MAILBOX_WAITERS) };
    });
    for (const token of this.tokens.segments) {
      if (memory[token + layout.SEGMENT_LINK + 1] !== layout.LINK_UNQUEUED) queued -= 1;
    }
    if (queued !== 0) throw corrupt('the segments marked as queued are not those on the mailboxes');
    return mailboxes;
  }

  exchanges(): ExchangeState[] {
    return this.tokens.exchanges.map((_: number, index: number): ExchangeState => this.exchange(index));
  }

  /** The level that the gate and the flow call for. */
  line(index: number): LineLevel {
    const token = this.tokens.exchanges[index];
    return this.ram.memory[token + this.ram.layout.EXCHANGE_GATE] === 0 ? 'off' : LINE_WITH_GATE[this.flow(token)];
  }

  private objectChain(token: number, name: string): readonly string[] {
    const { ram } = this;
    const { layout } = ram;
    const segments: string[] = [];
    let link = token + layout.MAILBOX_FIRST;
    while (ram.memory[link + 1] !== layout.LINK_END) {
      const segment = this.segmentNames.get(ram.word(link));
      if (segment === undefined) throw corrupt(`mailbox ${name} holds ${hex(ram.word(link))}, which is no segment`);
      if (segments.push(segment) > this.segmentNames.size) throw corrupt(`the chain of mailbox ${name} has no end`);
      link = ram.word(link) + layout.SEGMENT_LINK;
    }
    if (ram.word(token + layout.MAILBOX_LAST) !== link) throw corrupt(`mailbox ${name} has lost the end of its chain`);
    return segments.length === 0 ? NONE : segments;
  }

  private exchange(index: number): ExchangeState {
    const { ram } = this;
    const { memory, layout } = ram;
    const token = this.tokens.exchanges[index];
    const { name, size } = ram.system.exchanges[index];
    if (!this.isRouted(token)) throw corrupt(`ON_FALL of exchange ${name} does not follow its gate`);
    const owner = memory[token + layout.EXCHANGE_OWNER];
    const free = (memory[token + layout.EXCHANGE_ROOM] - 1) & 0xff;
    const filled = (memory[token + layout.EXCHANGE_FILLED] + (this.awaitsPosition(owner, token) ? 1 : 0)) & 0xff;
    return {
      name,
      connected: owner === 0 ? null : ram.taskName(owner),
      waiters: ram.waiters(token + layout.EXCHANGE_WAITERS),
      filled,
      held: size - free - filled,
      gate: memory[token + layout.EXCHANGE_GATE] !== 0,
      flow: this.flow(token),
      line: this.line(index),
    };
  }

  /** Whether a fall of the flow would call the disable routine if the gate is set, and do nothing if not. */
  private isRouted(token: number): boolean {
    const { ram } = this;
    const routine = ram.word(token + ram.layout.EXCHANGE_ON_FALL);
    if (ram.memory[token + ram.layout.EXCHANGE_GATE] === 0) return ram.memory[routine] === RET;
    return routine === ram.word(token + ram.layout.EXCHANGE_DISABLE);
  }

  private awaitsPosition(task: number, token: number): boolean {
    const { memory, layout } = this.ram;
    if (task === 0 || (memory[layout.TASK_STATE + task] & ~layout.IS_SUSPENDED) !== layout.IS_WAITING) return false;
    return this.ram.split(layout.TASK_OBJECT_LO, layout.TASK_OBJECT_HI, task) === token;
  }

  private flow(token: number): Flow {
    const { memory, layout } = this.ram;
    const alarm = memory[token + layout.EXCHANGE_ALARM];
    if (alarm === memory[token + layout.EXCHANGE_OPEN]) return 'open';
    if (alarm > 1) throw corrupt(`the exchange at ${hex(token)} has an ALARM of ${alarm}`);
    return alarm === 1 ? 'braked' : 'stopped';
  }
}
