// One board in a trial. It tells the test tasks what to send, and sees NICE only from outside: by the nucleus calls that it
// makes and by the controller's ports. So an edited NICE is checked without any knowledge of its code.

import { RAM_START } from '../../../emulator/board/index.js';
import type { Coverage } from '../../../emulator/cpu/index.js';
import type { Bytes, Serbus } from '../../../emulator/serbus/index.js';
import {
  type Delay,
  delayBytes,
  HOST_PORT,
  INBOXES,
  NO_SEND,
  SENDERS,
  sendBytes,
} from '../../../impl/nice/rig/firmware.js';
import type { BuiltImage, TaskStack } from '../../../impl/nucleus/build/description.js';
import { HEADER_BYTES, MAX_LENGTH } from '../../../model/nice/frames.js';
import type { Stations } from '../../../model/nice/station.js';
import type { KernelState, TaskState } from '../../../model/vocabulary/index.js';
import type { Call } from '../run/events.js';
import { Run } from '../run/run.js';
import type { History, SendCall } from './history.js';
import { MachineCheck } from './machine-check.js';
import { AT_ONCE } from './trial.js';

/** What all boards of all trials share. */
export interface Bench {
  readonly image: BuiltImage;
  readonly stations: Stations;
  readonly coverage: Coverage;
}

const PAYLOAD = 4;
const RAM_AT_POWER_ON = 0xa5;
const WHILE_IDLE: Delay = { ticks: 20, turns: 0 };
const TAKEN_FROM: Readonly<Record<string, 'pool' | 'spares'>> = { NI$POOL: 'pool', NI_SPARES: 'spares' };

export class WatchedBoard {
  readonly run: Run;
  /** The sends that its tasks have yet to begin, and how long its readers keep their next segments. */
  sends: SendCall[] = [];
  holds: Delay[] = [];
  private readonly machineCheck: MachineCheck;
  private readonly sending: Map<string, SendCall> = new Map();
  private readonly scripts: Map<string, Iterator<number>> = new Map();

  constructor(
    readonly station: number,
    private readonly bench: Bench,
    bus: Serbus,
    private readonly history: History,
  ) {
    const machine = bench.stations.start({ station, mailboxes: INBOXES.length });
    this.machineCheck = new MachineCheck(machine, (sentence: string): void => {
      history.deviations.push(`on station ${station}, ${sentence}`);
      history.note((): string => `station ${station} parts from the machine`);
    });
    this.run = new Run(bench.image);
    this.run.cpu.memory.fill(RAM_AT_POWER_ON, RAM_START);
    this.run.cpu.coverage = bench.coverage;
    this.run.observe({ called: (call) => this.called(call), returned: (call) => this.returned(call) });
    this.run.board.attach(HOST_PORT, 1, { read: () => this.nextByte(), write: (_, status) => this.reported(status) });
    bus.connect(station, this.run.board, this.run).tap = {
      sending: (bytes: Bytes): void => this.machineCheck.does(this.task, { type: 'transmit', bytes }),
      released: (bytes: Bytes): void => this.machineCheck.happens(this.task, { type: 'frame', bytes }),
    };
  }

  /** Whether the receiver and the readers all wait for something new. */
  get resting(): boolean {
    const waitsForWork = ({ name, wait }: TaskState): boolean =>
      SENDERS.includes(name) || ['NI_INPUT', ...INBOXES].includes(wait?.object ?? '');
    return this.state.tasks.every(waitsForWork);
  }

  /** At rest, every segment must be where it was at boot, unless it holds a late answer that is still unread. */
  checkAtRest(): void {
    this.machineCheck.comesToRest();
    const inside = (name: string): readonly string[] =>
      this.state.mailboxes.find((mailbox) => mailbox.name === name)?.segments ?? [];
    for (const { name, segments } of this.bench.image.description.system.mailboxes) {
      const found = [...inside(name), ...(name === 'NI_SPARES' ? inside('NI_ANSWERS') : [])];
      const missing = segments.find((segment: string): boolean => !found.includes(segment));
      if (missing) this.history.leaks.push(`on station ${this.station}, ${missing} has not come back to ${name}`);
    }
  }

  private get state(): KernelState {
    return this.run.state() as KernelState;
  }

  private get task(): string {
    const { sp } = this.run.cpu;
    const holdsSp = ({ start, end }: TaskStack): boolean => start < sp && sp <= end;
    return this.bench.image.description.stacks.find(holdsSp)?.task ?? 'an IT routine';
  }

  private nextByte(): number {
    const { task } = this;
    const script = this.scripts.get(task) ?? (SENDERS.includes(task) ? this.sender(task) : this.reader());
    this.scripts.set(task, script);
    return script.next().value;
  }

  private *sender(task: string): Generator<number> {
    for (;;) {
      const index = this.sends.findIndex((send: SendCall): boolean => SENDERS[send.task] === task);
      if (index < 0) {
        yield* [...delayBytes(WHILE_IDLE), NO_SEND];
        continue;
      }
      const [send] = this.sends.splice(index, 1);
      yield* delayBytes(send.before);
      this.sending.set(task, send);
      this.history.begin(send);
      yield* sendBytes(send.to, send.mailbox, send.text, MAX_LENGTH);
    }
  }

  private *reader(): Generator<number> {
    for (;;) yield* delayBytes(this.holds.shift() ?? AT_ONCE);
  }

  private reported(status: number): void {
    const send = this.sending.get(this.task);
    if (send) this.history.end(send, status);
    this.machineCheck.does(this.task, { type: 'report', status });
  }

  private called({ task, step }: Readonly<Call>): void {
    if (step.op === 'MB$RCRW') this.machineCheck.does(task, { type: 'await', ticks: step.ticks });
    if (step.op === 'MB$RCNW') this.machineCheck.does(task, { type: 'take', from: TAKEN_FROM[step.mailbox] });
    if (step.op === 'MB$SEND') this.posts(task, step.mailbox, this.bench.image.description.tokens[step.segment]);
  }

  private posts(task: string, to: string, segment: number): void {
    if (to === 'NI_SPARES') this.machineCheck.does(task, { type: 'recycle' });
    if (to === 'NI_ANSWERS')
      this.machineCheck.does(task, { type: 'passOn', header: this.payload(segment, HEADER_BYTES) });
    if (!INBOXES.includes(to)) return;
    const [origin, length] = this.payload(segment, 2);
    const message = { mailbox: INBOXES.indexOf(to), text: this.payload(segment + 2, length) };
    this.history.arrive({ ...message, from: origin, to: this.station });
    this.machineCheck.does(task, { type: 'deliver', origin, ...message });
  }

  private returned({ task, step, returned }: Readonly<Call>): void {
    const message = this.sending.get(task);
    if (step.op === 'SF$RCIW' && message) this.machineCheck.happens(task, { type: 'send', message });
    if (step.op === 'MB$RCNW') this.machineCheck.happens(task, { type: returned ? 'segment' : 'noSegment' });
    if (step.op !== 'MB$RCRW') return;
    const header = returned ? this.payload(returned, HEADER_BYTES) : undefined;
    this.machineCheck.happens(task, header ? { type: 'answer', header } : { type: 'timeout' });
  }

  private payload(segment: number, length: number): Bytes {
    return [...this.run.cpu.memory.subarray(segment + PAYLOAD, segment + PAYLOAD + length)];
  }
}
