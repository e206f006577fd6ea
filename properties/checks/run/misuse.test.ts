import { describe, expect, it } from 'vitest';
import { Run } from './run.js';
import { imageOf } from './test-support.js';

const OBJECTS = {
  semaphores: [{ name: 'one', count: 1 }, { name: 'two', count: 1 }, { name: 'none' }],
  segments: [{ name: 'seg', size: 2 }],
  mailboxes: [{ name: 'box' }],
  exchanges: [{ name: 'ring', size: 2, low: 1, high: 1 }],
};
const HEAD = 'EXTRN ONE, TWO, NONE, SEG, BOX, RING';
const take = (semaphore: string) => `LXI B,${semaphore} | LXI D,1 | CALL SF$RCIW`;
const SLEEP = 'LXI B,2 | CALL TS$DLAY';
const STOP = 'CALL TS$TOKEN | MOV B,H | MOV C,L | CALL TS$SUSP';

/** Task n runs the nth body; the first body begins at line 5. `routine` serves a device that raises RST 6.5 once. */
function outcome(bodies: string[], routine?: string) {
  const tasks = bodies.map((_, index) => ({ name: `t${index}`, entry: `BODY${index}`, stack: 8 }));
  const code = bodies.map((body, index) => `PUBLIC BODY${index} | BODY${index}: ${body}`).join('|');
  const interrupts = routine ? { rst65: 'SERVE' } : {};
  const run = new Run(
    imageOf({ tasks, ...OBJECTS, interrupts }, `${HEAD}|${code}|PUBLIC SERVE|SERVE: ${routine ?? ''}`),
  );
  const line = run.board.line('rst65');
  run.board.attach(0x20, 1, { write: () => line.set(false) });
  line.set(true);
  run.runTicks(routine ? 600 : 10);
  return run.result();
}

describe("a task's misuse is named with its line", () => {
  it.each([
    [take('BOX'), 'wrong-token', 'gave SF$RCIW the token of mailbox box in place of a semaphore', 7],
    ['LXI B,SEG+1 | PUSH B | CALL SF$RCRW', 'wrong-token', 'which is no token, in place of a semaphore', 7],
    ['LXI B,RING | CALL IT$SIGN', 'sign-outside-routine', 'which only an IT routine may call', 6],
    ['NOP | CALL BODY0', 'stack-overrun', 'overran its stack of 24 bytes, 8 of them its own', 6],
    [`${'PUSH B |'.repeat(7)} JMP $`, 'stack-overrun', 'overran its stack', 12],
    [`${'PUSH B |'.repeat(7)} ${SLEEP}`, 'stack-overrun', 'overran its stack', 13],
    ['LXI SP,0A000H', 'stack-left', 'loaded SP with 0A000H', 5],
    ['POP B | POP B', 'stack-left', 'above the top of its stack', 6],
    ['NOP | RET', 'task-returned', 'returned from BODY0', 6],
    ['STA BODY0', 'bad-write', 'wrote to EPROM', 5],
    ['STA SEG+4 | STA SEG+3', 'bad-write', 'wrote to the link fields of segment seg', 6],
    ['STA 0F000H', 'bad-write', "wrote to the nucleus's own RAM", 5],
    ['NOP | JMP 7000H', 'wild-jump', 'ran into 7000H', 6],
    ['NOP | RST 0', 'wild-jump', 'jumped to address 0', 6],
    ['DI | JMP $', 'lost-tick', 'kept interrupts off', 6],
    ['MVI A,0FH | SIM | JMP $', 'lost-tick', 'with RST 7.5 masked', 7],
  ])('%s is %s', (body, kind, message, line) => {
    const { problem } = outcome([body]);
    expect(problem).toMatchObject({ kind, task: 't0', place: { file: 'app.asm', line } });
    expect(problem?.message).toContain(message);
  });
});

describe("an IT routine's misuse", () => {
  it.each([
    ['OUT 20H | CALL TS$TOKEN', 'call-from-routine', 'SERVE+2'],
    ['OUT 20H | LXI B,BOX | CALL IT$SIGN', 'wrong-token', 'SERVE+5'],
    ['OUT 20H | EI | RET', 'interrupts-enabled', 'SERVE+3'],
    ['CALL SERVE', 'stack-overrun', 'SERVE'],
    ['RET', 'interrupt-storm', 'SERVE'],
  ])('%s is %s', (routine, kind, symbol) => {
    expect(outcome(['JMP $'], routine).problem).toMatchObject({ kind, place: { symbol } });
  });
});

describe('deadlock', () => {
  const crossing = [`${take('ONE')} | ${SLEEP} | ${take('TWO')}`, `${take('TWO')} | ${SLEEP} | ${take('ONE')}`];

  it('names each task, what it waits for and who holds that', () => {
    const { problem, ticks } = outcome(crossing);
    expect(ticks).toBe(2);
    expect(problem?.involved).toMatchObject([
      { task: 't0', message: 'waits in SF$RCIW(two, 1), held by t1', place: { line: 12 } },
      { task: 't1', message: 'waits in SF$RCIW(one, 1), held by t0', place: { line: 21 } },
    ]);
  });

  it('is found though another task goes on', () => {
    expect(outcome([...crossing, 'JMP $']).problem?.involved).toHaveLength(2);
  });

  it('is also when every task waits for what nobody will send', () => {
    expect(outcome([take('NONE'), 'LXI B,BOX | CALL MB$RCIW']).problem?.message).toBe('2 tasks are deadlocked');
  });
});

describe('no misuse', () => {
  it.each<[string, string[], string, string?]>([
    ['a server left waiting by a task that is done', [take('NONE'), STOP], 'finished'],
    ['a wait for a signal', ['LXI B,RING | CALL IT$CNIW | LXI B,RING | CALL IT$TSIW'], 'ticks', 'OUT 20H | RET'],
    ['a long sleep', ['LXI B,1000 | CALL TS$DLAY'], 'ticks'],
    ['a stack used to its last byte', ['JMP $', `${'PUSH B |'.repeat(6)} JMP $`], 'ticks'],
    ['halting for good', ['DI | HLT'], 'halted'],
    ['stopping the timer', ['MVI A,34H | OUT 13H | JMP $'], 'timer-stopped'],
  ])('%s', (_, bodies, ending, routine) => {
    expect(outcome(bodies, routine)).toMatchObject({ ok: true, ending });
  });
});
