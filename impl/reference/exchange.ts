// An IT exchange: who is connected, how the ring's positions are shared, and the interrupt line.

import type { ExchangeDeclaration, Flow, LineLevel, Result, Status } from '../../model/vocabulary/index.js';
import { OK, type Outcome, type Task, type WaitQueue } from './task.js';
import type { Limit, Waits } from './waits.js';

export class Exchange implements WaitQueue {
  readonly name: string;
  connected: Task | null = null;
  /** Tasks waiting to connect. */
  waiters: Task[] = [];
  filled: number;
  held: number = 0;
  gate: boolean = false;
  flow: Flow = 'open';

  constructor(
    private readonly waits: Waits,
    private readonly ring: ExchangeDeclaration,
  ) {
    this.name = ring.name;
    this.filled = ring.filled;
    this.throttle();
  }

  get line(): LineLevel {
    if (!this.gate || this.flow === 'stopped') return 'off';
    return this.flow === 'braked' ? 'braked' : 'on';
  }

  connect(caller: Task, limit: Limit): Outcome {
    if (this.connected === caller) return { status: 'state' };
    if (this.connected) return this.waits.begin(caller, { kind: 'connection', object: this.name, queue: this }, limit);
    this.connected = caller;
    return OK;
  }

  disconnect(caller: Task): Result {
    if (caller !== this.connected) return { status: 'denied' };
    if (this.held > 0) return { status: 'state' };
    this.connected = this.waiters[0] ?? null;
    if (this.connected) this.waits.end(this.connected, OK);
    return OK;
  }

  setGate(caller: Task, gate: boolean): Result {
    if (caller !== this.connected) return { status: 'denied' };
    this.gate = gate;
    return OK;
  }

  take(caller: Task, limit: Limit): Outcome {
    if (caller !== this.connected) return { status: 'denied' };
    if (this.filled === 0) return this.waits.begin(caller, { kind: 'position', object: this.name }, limit);
    this.filled--;
    this.held++;
    return OK;
  }

  acknowledge(caller: Task): Result {
    if (caller !== this.connected) return { status: 'denied' };
    if (this.held === 0) return { status: 'state' };
    this.held--;
    if (this.counter < this.ring.low) this.flow = 'open';
    return OK;
  }

  sign(): Status {
    if (this.counter === this.ring.size) return 'overflow';
    const task = this.connected;
    if (task?.wait?.kind === 'position' && task.wait.object === this.name) {
      this.held++;
      this.waits.end(task, OK);
    } else {
      this.filled++;
    }
    this.throttle();
    return 'ok';
  }

  private get counter(): number {
    return this.filled + this.held;
  }

  private throttle(): void {
    if (this.counter === this.ring.size) this.flow = 'stopped';
    else if (this.flow === 'open' && this.counter > this.ring.high) this.flow = 'braked';
  }
}
