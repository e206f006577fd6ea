// Plays a trial on a network of either kind.

import { type Bytes, type Fate, INTACT } from '../../../emulator/serbus/index.js';
import type { Delay } from '../../../impl/nice/rig/firmware.js';
import { crc16, decode, encode, HEADER_BYTES, KIND, MAX_LENGTH, STATIONS } from '../../../model/nice/frames.js';
import { History, type SendCall } from './history.js';
import { type FaultBurst, type Forgery, type Round, round, type Send, send, type Trial } from './trial.js';

export interface Work {
  readonly sends: readonly SendCall[];
  readonly holds: readonly Delay[];
  readonly fateOf: (frame: Bytes) => Fate;
  /** Whether waits may not end early. */
  readonly calm: boolean;
}

/** Stations on a bus, which write what they see into a history. */
export interface Network {
  /** Switches a station on, or off and on. */
  start(station: number): void;
  /** Runs until all has come to rest, and says whether it did. */
  run(work: Work): boolean;
}

export type OpenNetwork = (history: History, trial: Trial) => Network;

export function play(trial: Trial, open: OpenNetwork): History {
  const history = new History(trial.stations);
  const network = open(history, trial);
  const maker = new CallMaker(history);
  for (const station of trial.stations) network.start(station);
  const last = calmRound(trial.stations);
  for (const current of [...trial.rounds, last]) {
    if (current.restart !== null) {
      const station = maker.stationAt(current.restart);
      history.restarts += 1;
      history.note((): string => `station ${station} restarts`);
      network.start(station);
    }
    const faults = new BusFaults(current.faults, history.restarts === 0);
    const fateOf = (frame: Bytes): Fate => {
      const fate = faults.fateOf(frame);
      history.carry(frame, fate);
      return fate;
    };
    const calm = current === last;
    const sends = current.sends.flatMap((each: Send): SendCall[] => maker.write(each, calm));
    if (!network.run({ sends, holds: current.holds, fateOf, calm })) break;
  }
  return history;
}

/** Every trial ends with one send from each station to each other, to show that nothing is left stuck. */
function calmRound(stations: readonly number[]): Round {
  const indexes = [...stations.keys()];
  return round(indexes.flatMap((from) => indexes.filter((to) => to !== from).map((to) => send({ from, to }))));
}

/** Turns a trial's sends into calls, each with a text by which it is known when it arrives. */
class CallMaker {
  private readonly written: Set<string> = new Set();

  constructor(private readonly history: History) {}

  stationAt(place: Send['to']): number {
    const { stations } = this.history;
    if (place === 'illegal') return STATIONS;
    if (place === 'absent') return [...new Array(STATIONS).keys()].find((n) => !stations.includes(n)) as number;
    return stations[place % stations.length];
  }

  write({ from, to, task, mailbox, length, times, before }: Send, calm: boolean): SendCall[] {
    return Array.from({ length: times }, (): SendCall => {
      const route = { from: this.stationAt(from), to: this.stationAt(to) };
      const text = this.newText(`${route.from} ${route.to}`, length);
      const call = { ...route, task, mailbox, text, before, calm, began: null, ended: null, status: null };
      this.history.sends.push(call);
      return call;
    });
  }

  /** Longer than asked for, if no shorter one is left. */
  private newText(route: string, length: number): Bytes {
    const serial = this.history.sends.length;
    const text = Array.from({ length }, (_, at): number => (at === 1 ? serial >> 8 : serial + 77 * at) & 0xff);
    const key = `${route} ${text}`;
    if (this.written.has(key)) return this.newText(route, length + 1);
    this.written.add(key);
    return text;
  }
}

/** Errors in a frame's CRC that leave a remainder in only one byte of the check. */
const CRC_ERRORS = { crcHigh: 0x2314, crcLow: 0x9d71 } as const;

/** Turns a round's bursts of faults into the fate of each frame. */
class BusFaults {
  private next: number = 0;
  private struck: number = 0;

  /** NICE need not withstand frames out of order once a board has restarted. */
  constructor(
    private readonly bursts: readonly FaultBurst[],
    private readonly mayReorder: boolean,
  ) {}

  fateOf(frame: Bytes): Fate {
    const burst: FaultBurst | undefined = this.bursts[this.next];
    if (burst === undefined || !strikes(burst, frame)) return INTACT;
    this.struck = (this.struck + 1) % burst.frames;
    if (this.struck === 0) this.next += 1;
    const { fate } = burst;
    if (fate.kind === 'forged') return { kind: 'preceded', by: forge(frame, fate.as) };
    return 'after' in fate && !this.mayReorder ? { ...fate, after: 0 } : fate;
  }
}

function strikes(burst: FaultBurst, frame: Bytes): boolean {
  return burst.strikes === 'all' || (burst.strikes === 'answers') === (decode(frame).kind === KIND.answer);
}

/** As close to the real frame as possible, so that it would do harm if it were believed. */
function forge(real: Bytes, forgery: Forgery): Bytes {
  const frame = decode(real);
  switch (forgery) {
    case 'unknownKind':
      return encode({ ...frame, kind: KIND.answer + 1, text: [] });
    case 'unknownStation':
      return encode({ ...frame, from: STATIONS });
    case 'tooLong':
      return encode({ ...frame, text: new Array(MAX_LENGTH + 1).fill(0) });
    case 'wrongLength':
      return withCrc([...real.slice(0, HEADER_BYTES - 1), frame.text.length + 1, ...frame.text]);
    case 'tooShort':
      return withCrc(real.slice(0, HEADER_BYTES - 1));
    default:
      return withCrc(real.slice(0, -2), CRC_ERRORS[forgery]);
  }
}

function withCrc(body: Bytes, error: number = 0): Bytes {
  const crc = crc16(body) ^ error;
  return [...body, crc >> 8, crc & 0xff];
}
