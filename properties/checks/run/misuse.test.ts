import { describe, expect, it } from 'vitest';
import { edited } from '../../../impl/nucleus/test-support.js';
import { Run } from './run.js';
import { imageOf } from './test-support.js';

const OBJECTS = {
  semaphores: [{ name: 'one', count: 1 }, { name: 'two', count: 1 }, { name: 'none' }],
  segments: [{ name: 'seg', size: 2 }],
  mailboxes: [{ name: 'box' }],
  exchanges: [{ name: 'ring', size: 2, low: 1, high: 1 }],
};
const HEAD = 'EXTRN ONE, TWO, NONE, SEG, BOX, RING, WB_START';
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
    ['CALL SUB1 | SUB1: POP B | RET', 'task-returned', 'is there a POP too many?', 7],
    ['STA BODY0', 'bad-write', 'wrote to EPROM', 5],
    ['STA SEG+4 | STA SEG+3', 'bad-write', 'wrote to the link fields of segment seg', 6],
    ['STA 0F000H', 'bad-write', "wrote to the nucleus's own RAM", 5],
    ['NOP | JMP 7000H', 'wild-jump', 'ran into 7000H', 6],
    ['NOP | RST 0', 'wild-jump', 'jumped to address 0', 6],
    ['LXI B,WB_START | PUSH B | RET', 'wild-jump', 'in the middle of the nucleus; is there a POP too few', 7],
    ['LXI B,SEG+4 | PUSH B | RET', 'wild-jump', 'which follows no call', 7],
    ['LXI B,WB_START | PUSH B | JMP TS$DLAY', 'wild-jump', 'which is no return address', 7],
    ['NOP | CALL TS$DLAY+1', 'wild-jump', 'in the middle of the nucleus, where no call begins', 6],
    [take('ONE'), 'wild-jump', 'ran past the end of its code', 7],
    ['NOP | CALL 3CH', 'wild-jump', 'in the middle of the nucleus', 6],
    ['LXI H,0FF80H | SPHL', 'stack-left', 'loaded SP with 0FF80H', 6],
    ['MVI A,34H | OUT 13H | MVI A,2 | OUT 10H | XRA A | OUT 10H | JMP $', 'tick-too-short', '96 T-states', 10, null],
    ['DI | JMP $', 'lost-tick', 'kept interrupts off', 6],
    ['MVI A,0FH | SIM | JMP $', 'lost-tick', 'with RST 7.5 masked', 7],
  ])('%s is %s', (body, kind, message, line, task = 't0') => {
    const { problem } = outcome([body]);
    expect(problem).toMatchObject({ kind, task, place: { file: 'app.asm', line } });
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
    ['OUT 20H | LXI B,WB_START | PUSH B | RET', 'wild-jump', 'SERVE+6'],
    ['OUT 20H | POP B | RET', 'wild-jump', 'SERVE+3'],
    ['OUT 20H | POP H | PUSH B | PUSH H | RET', 'stack-left', 'SERVE+5'],
    ['OUT 20H | LXI B,RING | PUSH B | JMP IT$SIGN', 'wild-jump', 'SERVE+6'],
    [
      'OUT 20H | LXI H,2 | DAD SP | MVI B,12 | WIPE: MVI M,1 | INX H | MOV A,H | ORA L | JNZ WIPE | RET',
      'bad-write',
      'WIPE',
    ],
  ])('%s is %s', (routine, kind, symbol) => {
    expect(outcome(['JMP $'], routine).problem).toMatchObject({ kind, place: { symbol } });
  });
});

describe('blame', () => {
  it("a write to another task's return address is named, and not what comes of it", () => {
    const { problem } = outcome([
      `LXI H,-2 | DAD SP | SHLD SEG+4 | ${SLEEP}`,
      'LHLD SEG+4 | LXI D,WB_START | MOV M,E | INX H | SMASH: MOV M,D | JMP $',
    ]);
    expect(problem).toMatchObject({ kind: 'bad-write', task: 't1', place: { symbol: 'SMASH' } });
  });

  it('a tick that is lost just after a long section is the fault of the section, wherever it falls', () => {
    const kinds = new Set();
    for (let count = 2490; count < 2570; count += 4) {
      const spin = `DI | LXI B,${count} | SPIN: DCX B | MOV A,B | ORA C | JNZ SPIN`;
      kinds.add(outcome([`${spin} | ${SLEEP} | JMP $`]).problem?.kind);
    }
    expect(kinds).toEqual(new Set([undefined, 'lost-tick']));
  });

  it('a problem has the registers, the calls and the last instructions', () => {
    const { problem } = outcome([`CALL OUTER | OUTER: CALL INNER | INNER: ${SLEEP} | LXI H,1234H | MOV M,A`]);
    expect(problem).toMatchObject({ registers: { hl: 0x1234 }, calls: [{ line: 6 }, { line: 5 }] });
    expect(problem?.lastInstructions?.slice(-3)).toMatchObject([
      { text: 'CALL TS$DLAY', place: { line: 8 } },
      { text: 'LXI H,1234H', skipped: expect.any(Number) },
      { text: 'MOV M,A' },
    ]);
  });

  it.each<[Parameters<typeof edited>, string]>([
    [['lock.asm', 'LK_RESULT', 'RET', 'POP H\n INX H\n PCHL'], 'the nucleus let task t0 go on at'],
    [['lock.asm', 'LK_RESULT', 'RET', 'JMP 7000H'], 'the nucleus let task t0 go on at 7000H'],
    [['lock.asm', 'LK_RESULT', 'RET', 'JMP 0'], 'the nucleus jumped to address 0'],
    [['lock.asm', 'LK_RESULT', 'RET', 'CALL LK_RESULT'], 'more than its reserve'],
    [['scheduler.asm', 'SCH_RST75', 'PUSH D', 'INX D\n PUSH D'], 'with DE changed by an interrupt'],
  ])("%j is still the nucleus's", (edit, message) => {
    const system = { tasks: [{ name: 't0', entry: 'BODY' }] };
    const run = new Run(imageOf(system, `PUBLIC BODY | BODY: ${SLEEP} | JMP $`, edited(...edit)));
    run.runTicks(5);
    expect(run.result().problem).toMatchObject({ kind: 'nucleus-fault', message: expect.stringContaining(message) });
  });
});

describe('warnings', () => {
  const OPEN = 'MVI A,4EH | OUT 1 | MVI A,37H | OUT 1';
  const POLL = 'IN 1 | RRC | JNC $-3';
  const warned = (body: string, input = '', system = {}) => {
    const run = new Run(
      imageOf({ tasks: [{ name: 't0', entry: 'BODY' }], ...system }, `PUBLIC BODY | BODY: ${body} | JMP $`),
    );
    run.board.serial.send(Buffer.from(input));
    run.runTicks(40);
    const { ok, warnings = [] } = run.result();
    expect(ok).toBe(true);
    return warnings.map(({ kind, place, task }) => `${kind} ${place?.line ?? task ?? ''}`.trim());
  };

  it.each([
    [`${OPEN} | ${POLL} | OUT 0 | ${POLL} | OUT 0`, '', []],
    [`${OPEN} | OUT 0 | ${SLEEP} | OUT 0`, '', []],
    [`${OPEN} | ECHO: IN 1 | ANI 2 | JZ ECHO | IN 0 | OUT 0 | JMP ECHO`, 'hello', []],
    [`${OPEN} | OUT 0 | OUT 0`, '', ['txrdy 9']],
    [`${OPEN} | ${POLL} | OUT 0 | OUT 0`, '', ['txrdy 12']],
    ['NOP | OUT 0', '', ['serial-not-set 5']],
    ['IN 1 | JMP BODY', '', ['serial-not-set 4']],
    [OPEN, 'hi', ['unread-input']],
    [`${OPEN} | SLOW: ${SLEEP} | IN 0 | JMP SLOW`, 'hi', ['overrun 10']],
    ['IN 11H', '', ['timer-not-set 4']],
    ['MVI A,74H | OUT 13H | OUT 11H | OUT 11H | IN 11H', '', []],
  ])('%s with the input %j gives %j', (body, input, warnings) => {
    expect(warned(body, input)).toEqual(warnings);
  });

  it('a ready task that gets no turn is named, whether or not it ever had one', () => {
    const tasks = [0, 1].map((priority) => ({ name: `t${priority}`, entry: 'BODY', priority }));
    expect(warned('NOP', '', { priorities: 2, tasks })).toEqual(['starved t1']);
    expect(warned(SLEEP, '', { priorities: 2, tasks })).toEqual(['starved t1']);
    expect(warned('NOP', '', { priorities: 2, table: [0, 0, 0, 1], tasks })).toEqual([]);
  });

  it('an image without the nucleus must set the timer itself', () => {
    const kinds = (start: number[]) => {
      const memory = new Uint8Array(0x10000);
      memory.set([...start, 0x31, 0, 0, 0x3e, 0x0b, 0x30, 0xfb, 0x76]);
      memory[0x3c] = 0x76;
      const run = new Run({ memory, ranges: [] });
      run.runTicks(3);
      return run.result().warnings?.map(({ kind }) => kind);
    };
    expect([kinds([]), kinds([0x3e, 0x34, 0xd3, 0x13, 0xd3, 0x10, 0xd3, 0x10])]).toEqual([['timer-not-set'], []]);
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

  it('says that an IT routine cannot end a wait on a semaphore', () => {
    expect(outcome([take('NONE')], 'OUT 20H | RET').problem?.message).toContain('may call only IT$SIGN');
    expect(outcome(crossing, 'OUT 20H | RET').problem?.message).toBe('2 tasks are deadlocked');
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
