import { describe, expect, it } from 'vitest';
import { CHARACTER_STATES } from './index.js';
import { boardWith } from './test-support.js';

const [DATA, CONTROL] = [0, 1];
const OPEN = 'MVI A,4EH | OUT 1 | MVI A,37H | OUT 1';

function serialAfter(...controls: number[]) {
  const board = boardWith('HLT', { timer: false });
  const sent: number[] = [];
  board.serial.onTransmit = (byte) => sent.push(byte);
  for (const control of controls) board.serial.write(CONTROL, control);
  return { board, serial: board.serial, sent };
}

describe('the 8251', () => {
  it('tells the host when DTR changes, and the program of DSR', () => {
    const { serial } = serialAfter();
    const levels: boolean[] = [];
    serial.onTerminalReady = (level) => levels.push(level);
    for (const control of [0x4e, 0x37, 0x37, 0x40]) serial.write(CONTROL, control);
    expect(levels).toEqual([true, false]);
    expect(serial.read(CONTROL) & 0x80).toBe(0);
    serial.dataSetReady = true;
    expect(serial.read(CONTROL) & 0x80).toBe(0x80);
  });

  it.each([
    ['sends once TxEN follows the mode', [0x4e, 0x01], [65]],
    ['takes the first control write as the mode, not a command', [0x4f], []],
    ['takes a mode again after a reset', [0x4e, 0x01, 0x40, 0x4f], []],
    ['skips two sync characters in synchronous mode', [0x00, 0x01, 0x01], []],
    ["obeys Intel's three zeros and a reset", [0, 0, 0, 0x40, 0x4e, 0x37], [65]],
  ])('%s', (_, controls, expected) => {
    const { serial, sent } = serialAfter(...controls);
    serial.write(DATA, 65);
    expect(sent).toEqual(expected);
  });

  it('holds a character, and is not ready, until TxEN is set', () => {
    const { serial, sent } = serialAfter(0x4e);
    serial.write(DATA, 65);
    expect(serial.read(CONTROL)).toBe(0);
    serial.write(CONTROL, 0x01);
    expect([sent, serial.read(CONTROL)]).toEqual([[65], 0x05]);
  });

  it('flags an overrun until the error is reset', () => {
    const { serial } = serialAfter(0x4e, 0x04);
    serial.receive(1);
    expect(serial.read(CONTROL)).toBe(0x07);
    serial.receive(2);
    expect([serial.read(DATA), serial.read(CONTROL)]).toEqual([2, 0x15]);
    serial.write(CONTROL, 0x14);
    expect(serial.read(CONTROL)).toBe(0x05);
  });

  it("keeps the host's characters until RxE is set, then brings one in a character's time", () => {
    const { board, serial } = serialAfter(0x4e, 0x01);
    serial.send([7, 8]);
    board.run();
    expect(serial.read(CONTROL) & 2).toBe(0);
    serial.write(CONTROL, 0x04);
    board.run();
    expect([board.cpu.cycles, serial.unread, serial.read(DATA)]).toEqual([5 + CHARACTER_STATES, 2, 7]);
  });

  it('lets a program echo by interrupt', () => {
    const board = boardWith(`${OPEN} | MVI A,0DH | SIM | TOP: EI | HLT | JMP TOP | ORG 34H | IN 0 | OUT 0 | RET`);
    let echoed = '';
    board.serial.onTransmit = (byte) => (echoed += String.fromCharCode(byte));
    board.serial.receiverLine = board.line('rst65');
    board.serial.send(Buffer.from('hello'));
    board.run(100_000);
    expect([echoed, board.serial.unread]).toEqual(['hello', 0]);
  });
});
