import { describe, expect, it } from 'vitest';
import { boardWith } from './test-support.js';

const COUNT = 48;

/** A board whose counter 0 is set at T-state 0, with the times of its ticks in counts. */
function programmed(control: number, ...bytes: number[]) {
  const board = boardWith('HLT');
  const ticks: number[] = [];
  board.onTick = () => ticks.push(board.cpu.cycles / COUNT);
  board.timer.write(0x13, control);
  for (const byte of bytes) board.timer.write(0x10, byte);
  return { board, ticks };
}

describe('the 8253', () => {
  it.each([
    ['mode 2 pulses every N clocks', 0x34, [0x2c, 0x01], 1000, [300, 600, 900]],
    ['so does mode 3', 0x36, [0x2c, 0x01], 700, [300, 600]],
    ['mode 6 is mode 2', 0x3c, [0x2c, 0x01], 700, [300, 600]],
    ['a count of 0 is 65536', 0x34, [0, 0], 140_000, [65_536, 131_072]],
    ['in BCD it is 10000', 0x35, [0, 0], 15_000, [10_000]],
    ['BCD counts are decimal', 0x35, [0x34, 0x12], 2000, [1234]],
    ['the low byte can be set alone', 0x14, [100], 250, [100, 200]],
    ['and the high byte', 0x24, [1], 600, [256, 512]],
    ['mode 0 rises once', 0x10, [100], 100_000, [100]],
    ['mode 4 one clock later', 0x18, [100], 100_000, [101]],
    ['mode 1 waits for a gate that never rises', 0x12, [100], 1000, []],
    ['half a count starts nothing', 0x34, [100], 100_000, []],
  ])('%s', (_, control, bytes, until, expected) => {
    const { board, ticks } = programmed(control, ...bytes);
    board.run(until * COUNT);
    expect(ticks).toEqual(expected);
  });

  it('finishes its period before a new count takes over', () => {
    const { board, ticks } = programmed(0x14, 100);
    board.run(150 * COUNT);
    board.timer.write(0x10, 10);
    board.run(225 * COUNT);
    expect([ticks, board.timer.period]).toEqual([[100, 200, 210, 220], 10 * COUNT]);
  });

  it('holds a latched count until it has been read', () => {
    const { board } = programmed(0x34, 0x00, 0x03);
    const read = () => board.timer.read(0x10) | (board.timer.read(0x10) << 8);
    board.run(0x10 * COUNT);
    board.timer.write(0x13, 0x00);
    board.run(0x20 * COUNT);
    expect([read(), read()]).toEqual([0x2f0, 0x2e0]);
  });

  it('loses no tick to a program that keeps latching it', () => {
    const board = boardWith('TOP: MVI A,0 | OUT 13H | JMP TOP');
    board.run(30_720 * 20 + 100);
    expect(board.ticks).toBe(20);
  });

  it('runs counter 2 without touching the tick', () => {
    const board = boardWith('MVI A,94H | OUT 13H | MVI A,200 | OUT 12H | HLT');
    board.run(34 + 650 * COUNT);
    expect([board.ticks, board.timer.read(0x12)]).toEqual([1, 150]);
  });
});
