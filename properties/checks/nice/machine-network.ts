// The machines alone on a bus. Nothing has a clock here: whatever can happen next may, and a wait may end at any time.

import { type Bytes, Noise, RING_FRAMES } from '../../../emulator/serbus/index.js';
import { INBOXES, POOL_SEGMENTS } from '../../../impl/nice/rig/firmware.js';
import type { NiceEffect, NiceEvent } from '../../../model/nice/events.js';
import type { Station, Stations } from '../../../model/nice/station.js';
import type { History, SendCall } from './history.js';
import type { Network, Work } from './play.js';

type Move = () => void;

const SPARE_SEGMENTS = 2;
/** If no send ends in this many moves, the network is taken to be stuck. */
const MOST_IDLE_MOVES = 20_000;
/** Of the schedule's picks, one in so many may end a wait while other things could happen. */
const EARLY_TIMEOUT_ODDS = 8;

/** What the nucleus and the controller keep for a station. */
class StationState {
  readonly ring: Bytes[] = [];
  readonly answers: Bytes[] = [];
  readonly free: Record<'pool' | 'spares', number> = { pool: POOL_SEGMENTS, spares: SPARE_SEGMENTS };
  /** Segments that readers have. */
  held: number = 0;
  taking: 'pool' | 'spares' | null = null;
  awaiting: boolean = false;
  sending: SendCall | undefined;
  queue: SendCall[] = [];

  constructor(
    readonly number: number,
    readonly machine: Station,
  ) {}
}

export class MachineNetwork implements Network {
  private readonly sites: Map<number, StationState> = new Map();
  private readonly wire: Bytes[] = [];
  private transmit: (frame: Bytes) => void = (): void => {};
  private moves: number = 0;
  private lastProgress: number = 0;

  constructor(
    private readonly stations: Stations,
    private readonly history: History,
    private readonly schedule: readonly number[],
  ) {}

  start(station: number): void {
    this.sites.set(station, new StationState(station, this.stations.start({ station, mailboxes: INBOXES.length })));
  }

  run({ sends, fateOf, calm }: Work): boolean {
    const noise = new Noise();
    const sites = [...this.sites.values()];
    this.transmit = (frame: Bytes): void => void this.wire.push(...noise.pass(frame, fateOf(frame)));
    for (const site of sites) site.queue = sends.filter(({ from }: SendCall): boolean => from === site.number);
    for (let move = this.pick(sites, calm); move !== undefined; move = this.pick(sites, calm)) {
      if (this.moves++ - this.lastProgress > MOST_IDLE_MOVES) return false;
      move();
    }
    for (const { number, free, answers } of sites) {
      if (free.pool === POOL_SEGMENTS && free.spares + answers.length === SPARE_SEGMENTS) continue;
      this.history.leaks.push(`station ${number} is left with ${free.pool} in its pool and ${free.spares} spares`);
    }
    return sites.every(({ sending }: StationState): boolean => sending === undefined);
  }

  private pick(sites: readonly StationState[], calm: boolean): Move | undefined {
    const choice = calm ? 0 : (this.schedule[this.moves % this.schedule.length] ?? 0);
    const moves = sites.flatMap((site: StationState): Move[] => this.movesOf(site));
    if (this.wire.length > 0) moves.push((): void => this.carry());
    if (moves.length === 0 || choice % EARLY_TIMEOUT_ODDS === EARLY_TIMEOUT_ODDS - 1) {
      const waiting = sites.filter(({ awaiting, answers }: StationState): boolean => awaiting && answers.length === 0);
      moves.push(...waiting.map((site: StationState) => (): void => this.wake(site, { type: 'timeout' })));
    }
    return moves[Math.floor(choice / EARLY_TIMEOUT_ODDS) % moves.length];
  }

  private movesOf(site: StationState): Move[] {
    const { ring, answers, queue, taking } = site;
    const moves = [
      site.held > 0 && ((): void => this.giveBack(site)),
      site.awaiting &&
        answers[0] &&
        ((): void => this.wake(site, { type: 'answer', header: answers.shift() as Bytes })),
      taking && ((): void => this.take(site, taking)),
      !taking && ring[0] && ((): void => this.tell(site, { type: 'frame', bytes: ring.shift() as Bytes })),
      !site.sending && queue[0] && ((): void => this.begin(site, queue.shift() as SendCall)),
    ];
    return moves.filter((move): move is Move => typeof move === 'function');
  }

  private carry(): void {
    const frame = this.wire.shift() as Bytes;
    const ring = this.sites.get(frame[0])?.ring;
    if (ring && ring.length < RING_FRAMES) ring.push(frame);
  }

  private giveBack(site: StationState): void {
    site.held -= 1;
    site.free.pool += 1;
  }

  private begin(site: StationState, send: SendCall): void {
    site.sending = send;
    this.history.begin(send);
    this.tell(site, { type: 'send', message: send });
  }

  private wake(site: StationState, event: NiceEvent): void {
    site.awaiting = false;
    this.tell(site, event);
  }

  private take(site: StationState, from: 'pool' | 'spares'): void {
    const found = site.free[from] > 0;
    site.free[from] -= Number(found);
    site.taking = null;
    this.tell(site, { type: found ? 'segment' : 'noSegment' });
  }

  private tell(site: StationState, event: NiceEvent): void {
    for (const effect of site.machine.react(event) ?? []) this.carryOut(site, effect);
  }

  private carryOut(site: StationState, effect: NiceEffect): void {
    if (effect.type === 'transmit') this.transmit(effect.bytes);
    if (effect.type === 'await') site.awaiting = true;
    if (effect.type === 'recycle') site.free.spares += 1;
    if (effect.type === 'take') site.taking = effect.from;
    if (effect.type === 'passOn') site.answers.push(effect.header);
    if (effect.type === 'deliver') {
      site.held += 1;
      this.history.arrive({ from: effect.origin, to: site.number, mailbox: effect.mailbox, text: effect.text });
    }
    if (effect.type === 'report') {
      this.history.end(site.sending as SendCall, effect.status);
      site.sending = undefined;
      this.lastProgress = this.moves;
    }
  }
}
