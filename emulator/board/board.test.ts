import { describe, expect, it } from 'vitest';
import { Board, runTogether } from './index.js';
import { boardWith } from './test-support.js';

/** Counts ticks at 8000H, and halts between them. */
const COUNT_TICKS = 'LXI H,8000H | MVI A,0BH | SIM | IDLE: EI | HLT | JMP IDLE | ORG 3CH | INR M | RET';

describe('the board', () => {
  it('has EPROM below 8000H and RAM from there', () => {
    const board = boardWith('STA 8000H | STA 7FFFH');
    expect([board.run(), board.cpu.fault]).toEqual(['fault', { kind: 'rom-write', pc: 3, address: 0x7fff }]);
  });

  it('ticks every 10 ms, and skips the time that the CPU is halted', () => {
    const board = boardWith(COUNT_TICKS);
    expect([board.run(3_072_100), board.cpu.cycles, board.cpu.memory[0x8000]]).toEqual(['time', 3_072_100, 100]);
    expect(board.cpu.instructions).toBe(5 + 100 * 6);
  });

  it('ticks only by hand when the timer is not wired', () => {
    const board = boardWith(COUNT_TICKS, { timer: false });
    expect(board.run()).toBe('halt');
    board.tick();
    expect([board.run(), board.cpu.memory[0x8000]]).toEqual(['halt', 1]);
  });

  it('counts instructions across alarms and halts', () => {
    const board = boardWith(COUNT_TICKS);
    expect([board.run(Number.POSITIVE_INFINITY, 13), board.cpu.memory[0x8000]]).toEqual(['count', 2]);
  });

  it('reads 0FFH from an empty port, and refuses two devices on one', () => {
    const board = boardWith('IN 80H | HLT', { timer: false });
    board.run();
    expect(board.cpu.a).toBe(0xff);
    expect(() => board.attach(0x0f, 2, {})).toThrow('Port 10H already has a device');
  });

  it('holds an interrupt input high while any of its lines is', () => {
    const board = new Board();
    const [first, second] = [board.line('rst55'), board.line('rst55')];
    first.set(true);
    second.set(true);
    first.set(false);
    expect(board.cpu.interrupts).toMatchObject({ rst55: true, rst65: false });
    second.set(false);
    expect(board.cpu.interrupts.rst55).toBe(false);
  });
});

describe('an alarm', () => {
  it('rings after the instruction in which it falls due, also when a port set it', () => {
    const board = boardWith('OUT 20H | TOP: JMP TOP');
    const alarm = board.alarm(() => board.stop());
    board.attach(0x20, 1, { write: () => alarm.set(board.cpu.cycles + 25) });
    expect([board.run(), board.cpu.cycles]).toEqual(['stopped', 40]);
  });

  it('rings in order of time, once, and not if cancelled', () => {
    const board = boardWith('HLT', { timer: false });
    const rung: number[] = [];
    const alarms = [300, 100, 200].map((due) => ({ due, alarm: board.alarm(() => rung.push(board.cpu.cycles)) }));
    for (const { due, alarm } of alarms) alarm.set(due);
    alarms[2].alarm.cancel();
    expect([board.run(), rung]).toEqual(['halt', [100, 300]]);
  });
});

describe('a snapshot of the board', () => {
  it('repeats the same future, devices included', () => {
    const board = boardWith(COUNT_TICKS);
    let setting = 1;
    board.attach(0x20, 1, { save: () => setting, restore: (saved) => (setting = saved as number) });
    board.run(50_000);
    const snapshot = board.save();
    const future = () => [board.run(200_000), board.ticks, board.cpu.memory[0x8000], board.cpu.instructions, setting++];
    const first = future();
    board.timer.write(0x13, 0x34);
    board.restore(snapshot);
    expect(future()).toEqual(first);
  });

  it('is not needed to go back to power-on', () => {
    const board = boardWith(COUNT_TICKS);
    board.run(100_000);
    board.reset();
    board.run(40_000);
    expect([board.ticks, board.cpu.memory[0x8000]]).toEqual([1, 4]);
  });
});

describe('boards side by side', () => {
  it('wake one another on time', () => {
    const sender = boardWith('MVI B,100 | TOP: DCR B | JNZ TOP | OUT 20H | HLT', { timer: false });
    const receiver = boardWith('MVI A,0DH | SIM | EI | HLT | ORG 34H | OUT 20H', { timer: false });
    const line = receiver.line('rst65');
    const arrival = receiver.alarm(() => line.set(true));
    sender.attach(0x20, 1, { write: () => arrival.set(sender.cpu.cycles + 500) });
    receiver.attach(0x20, 1, { write: () => receiver.stop() });
    expect(runTogether([receiver, sender], 10_000, 200)).toEqual({ board: receiver, reason: 'stopped' });
    expect(receiver.cpu.cycles).toBe(7 + 1397 + 10 + 500 + 12 + 10);
  });

  it('all reach the time asked for', () => {
    const boards = [boardWith('HLT', { timer: false }), boardWith(COUNT_TICKS)];
    expect([runTogether(boards, 50_000, 300), ...boards.map(({ cpu }) => cpu.cycles)]).toEqual([null, 50_000, 50_000]);
  });
});
