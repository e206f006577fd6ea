// The monitor beside programs that make its life hard.

import { expect, test } from 'vitest';
import { COMMANDS } from '../../../impl/monitor/protocol.js';
import { readTask, readTaskDetails } from '../../../impl/monitor/tasks.js';
import { Run } from '../run/run.js';
import { monitoredImage, plugIn } from './test-support.js';

const ONE_TASK = { tasks: [{ name: 'solo', entry: 'MAIN' }] };
const PUT = 'PUT: IN 1 | RRC | JNC PUT | MOV A,C | OUT 0 | RET';

test('it suspends and resumes while the table starves class 0 and every task is busy', () => {
  const tasks = [0, 1, 1].map((priority, index) => ({ name: `t${index}`, entry: 'MAIN', priority }));
  const target = plugIn(monitoredImage({ priorities: 2, table: [1], tasks }, 'PUBLIC MAIN | MAIN: JMP MAIN'));
  const { client, run } = target;

  expect([client.order('suspend', 2), client.order('suspend', 2)]).toEqual(['ok', 'state']);
  expect(readTask(target, target.symbols.task('t1')).suspended).toBe(true);
  expect([client.order('resume', 2), client.order('resume', 2)]).toEqual(['ok', 'state']);
  expect([0, 4, 5, 255].map((task) => client.order('suspend', task))).toEqual(Array(4).fill(undefined));
  expect(run.result().ok).toBe(true);
  expect(run.result().usage.tasks[0].cycles).toBe(0);
});

test('it reads the registers of a preempted task and of the running one', () => {
  const source = 'PUBLIC MAIN, SPIN | MAIN: LXI H,0AB41H | PUSH H | POP PSW | LXI H,5566H | SPIN: JMP SPIN';
  const tasks = [1, 2].map((n) => ({ name: `t${n}`, entry: 'MAIN', params: [0x1100 + n, 0x2200 + n] }));
  const image = monitoredImage({ tickMs: 100, tasks }, source);
  const target = plugIn(image);
  target.cable.wait(110);

  for (const n of [1, 2]) {
    const sp = image.description.stacks[n - 1].end - 2;
    expect(readTaskDetails(target, target.symbols.task(`T${n}`))).toMatchObject({
      running: n === 2,
      place: 'SPIN',
      registers: { a: 0xab, flags: 0x41, bc: 0x1100 + n, de: 0x2200 + n, hl: 0x5566, sp },
    });
  }
});

test('a program may print any bytes without pause, and none is lost or taken for a reply', () => {
  // Counts up, with the head of a reply before each number.
  const head = [0xfe, 1, COMMANDS.read.code];
  const source = `PUBLIC MAIN | MAIN: MVI A,4EH | OUT 1 | MVI A,37H | OUT 1 | MVI E,0
    AGAIN: ${head.map((byte) => `MVI C,${byte} | CALL PUT`).join('|')} | MOV C,E | CALL PUT | INR E | JMP AGAIN | ${PUT}`;
  const image = monitoredImage(ONE_TASK, source);
  const { client, output } = plugIn(image);

  expect([...client.read(0, 120)]).toEqual([...image.memory.subarray(0, 120)]);
  expect(output.length).toBeGreaterThan(1024);
  expect(output).toEqual(output.map((_, index) => head[index % 4] ?? (index >> 2) & 0xff));
});

test('a reply is heard though the last byte that the program printed could begin one', () => {
  const source = `PUBLIC MAIN | MAIN: MVI C,0FEH | CALL PUT | MVI C,0 | CALL PUT | MVI C,0F2H | CALL PUT | SPIN: JMP SPIN | ${PUT}`;
  const { client, output } = plugIn(monitoredImage(ONE_TASK, source));
  expect(client.status().clock).toBe(0);
  expect(output).toEqual([0xfe, 0, 0xf2]);
});

test.each([
  ['as after power-on', 'MVI A,4EH | OUT 1 | MVI A,37H | OUT 1'],
  ['with a reset first', 'XRA A | OUT 1 | OUT 1 | OUT 1 | MVI A,40H | OUT 1 | MVI A,4EH | OUT 1 | MVI A,37H | OUT 1'],
  ['with interrupts off', 'DI | MVI A,4EH | OUT 1 | MVI A,37H | OUT 1 | EI | NOP'],
  ['without its receiver', 'MVI A,4EH | OUT 1 | MVI A,23H | OUT 1'],
])('a program may set the 8251 up late, %s', (_, setUp) => {
  const source = `PUBLIC MAIN | MAIN: LXI B,2 | CALL TS$DLAY | ${setUp} | MVI C,'!' | CALL PUT | SPIN: JMP SPIN | ${PUT}`;
  const { client, cable, output } = plugIn(monitoredImage(ONE_TASK, source));
  expect(client.status().clock).toBe(0);
  cable.wait(25);
  expect(output).toEqual([0x21]);
  expect(client.status().clock).toBeGreaterThan(1);
});

test('no request keeps interrupts off for as long as the shortest tick, which is 3,072 T-states', () => {
  const image = monitoredImage({ ...ONE_TASK, tickMs: 1 }, 'PUBLIC MAIN | MAIN: LXI B,1 | CALL TS$DLAY | JMP MAIN');
  // Unchecked, as a checked run does not count the time in IT routines.
  const target = plugIn(image, new Run({ memory: image.memory, ranges: image.ranges }));
  const { client, run, symbols } = target;
  for (let round = 0; round < 20; round++) readTaskDetails(target, symbols.task('solo'));
  client.read(0, 240);
  client.write('writeWord', 0xe000, 0xf1f0);
  client.order('suspend', 1);

  expect(run.cpu.word(0xe000)).toBe(0xf1f0);
  expect(run.cpu.interruptsOff.longest.states).toBe(2693);
});

test.each([
  ['never shows a task in the middle of a call or a tick', undefined, false],
  ['would do so if it took the nucleus to be always at rest', ['line.asm', 'DCR     B', ''], true],
])('it %s', (_, edit, torn) => {
  const source = 'PUBLIC MAIN | MAIN: LXI B,1 | CALL TS$DLAY | JMP MAIN';
  const target = plugIn(monitoredImage({ ...ONE_TASK, tickMs: 1 }, source, edit));
  const views = Array.from({ length: 30 }, (_, index) => {
    target.cable.wait(index / 30);
    return readTask(target, target.symbols.task('solo'));
  });
  const whole = ({ running, wait, clock }) => (running ? wait === null : wait?.deadline === clock + 1);
  expect(!views.every(whole)).toBe(torn);
});

test.each([
  ['masks RST 5.5', 'MVI A,09H | SIM', /does not answer\n.*mask RST 5\.5/],
  ['halts with interrupts off', 'DI | HLT', /does not answer/],
  ['writes to EPROM', 'STA 100H', /the board has stopped, as the program wrote/],
])('a program that %s gives an error and no hang', (_, deed, complaint) => {
  const source = `PUBLIC MAIN | MAIN: ${deed} | REST: LXI B,0FFFFH | CALL TS$DLAY | JMP REST`;
  const { memory, ranges, description } = monitoredImage(ONE_TASK, source);
  const { client } = plugIn({ memory, ranges, description }, new Run({ memory, ranges }));
  expect(() => client.status()).toThrow(complaint);
});

test('its task hides no deadlock from run, and is no part of one', () => {
  const system = { ...ONE_TASK, semaphores: [{ name: 'never' }], interrupts: { rst65: 'QUIET' } };
  const run = new Run(
    monitoredImage(
      system,
      'PUBLIC MAIN, QUIET | EXTRN NEVER | MAIN: LXI B,NEVER | LXI D,1 | CALL SF$RCIW | QUIET: RET',
    ),
  );
  run.runTicks(3);
  expect(run.result().problem).toMatchObject({
    kind: 'deadlock',
    message: 'task solo is deadlocked; an IT routine cannot help, as it may call only IT$SIGN',
  });
});
