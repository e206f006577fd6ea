import { expect, test } from 'vitest';
import { Board } from '../board/index.js';
import { SERBUS_PORT } from './controller.js';
import { type Bytes, type Fate, INTACT, Noise, Serbus } from './index.js';

const HLT = 0x76;
const LONG_ENOUGH = 10_000;

function plug(bus: Serbus, station: number) {
  const board = new Board();
  board.load([HLT]);
  const controller = bus.connect(station, board);
  return {
    controller,
    interrupting: () => board.cpu.interrupts.rst55,
    events: () => controller.read(SERBUS_PORT.control),
    send: (frame: Bytes) => {
      for (const byte of frame) controller.write(SERBUS_PORT.data, byte);
      controller.write(SERBUS_PORT.control, 1);
    },
    take: () => {
      const frame = Array.from({ length: controller.read(SERBUS_PORT.length) }, () =>
        controller.read(SERBUS_PORT.data),
      );
      controller.write(SERBUS_PORT.control, 2);
      return frame;
    },
  };
}

test('frames go one at a time, in the order offered, to the station that they name', () => {
  const bus = new Serbus();
  const [first, second, third] = [3, 4, 5].map((station) => plug(bus, station));
  second.send([5, 1, 1, 1]);
  first.send([5, 2]);
  bus.run(1024 + 4 * 64 - 1);
  expect([second.interrupting(), third.take()]).toEqual([false, []]);
  bus.run(1);
  expect([second.events(), first.events(), third.take(), third.take()]).toEqual([2, 0, [5, 1, 1, 1], []]);
  bus.run(512 + 2 * 64);
  expect([first.events(), first.take(), third.take(), bus.quiet]).toEqual([2, [], [5, 2], true]);
});

test('a ring keeps four frames, and tells of each once when it may', () => {
  const bus = new Serbus();
  const [sender, receiver] = [plug(bus, 0), plug(bus, 1)];
  for (const number of [1, 2, 3, 4, 5]) {
    sender.send([1, number]);
    bus.run(LONG_ENOUGH);
  }
  expect([receiver.interrupting(), bus.overruns]).toEqual([false, 1]);
  receiver.controller.write(SERBUS_PORT.length, 1);
  expect(receiver.interrupting()).toBe(true);
  expect(Array.from({ length: 5 }, receiver.events)).toEqual([1, 1, 1, 1, 0]);
  expect(Array.from({ length: 5 }, () => receiver.take()[1])).toEqual([1, 2, 3, 4, undefined]);
});

test.each<[Fate, Bytes[], Bytes[]]>([
  [INTACT, [[1, 2, 3]], []],
  [{ kind: 'lost' }, [], []],
  [{ kind: 'corrupted', at: 28, pattern: 0x8001 }, [[9, 2, 0x13]], []],
  [{ kind: 'cut', keep: 5 }, [[1, 2]], []],
  [{ kind: 'repeated', copies: 2, after: 0 }, new Array(3).fill([1, 2, 3]), []],
  [{ kind: 'repeated', copies: 1, after: 1 }, [[1, 2, 3]], [[1, 2, 3]]],
  [{ kind: 'late', after: 1 }, [], [[1, 2, 3]]],
  [{ kind: 'preceded', by: [7] }, [[7], [1, 2, 3]], []],
])('the fate %j', (fate, atOnce, behindTheNext) => {
  const noise = new Noise();
  expect(noise.pass([1, 2, 3], fate)).toEqual(atOnce);
  expect(noise.pass([0], INTACT)).toEqual([[0], ...behindTheNext]);
});
