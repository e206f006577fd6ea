import { describe, expect, it } from 'vitest';
import { runTogether } from '../../../emulator/board/index.js';
import { edited } from '../../../impl/nucleus/test-support.js';
import { Run } from './run.js';
import { imageOf, stormyRun } from './test-support.js';

describe('a sound nucleus raises no alarm', () => {
  it.each([
    { tasks: 2, tickMs: 0.5, signalGap: 3000, ticks: 600 },
    { tasks: 30, tickMs: 2, signalGap: 3000, ticks: 200 },
    { tasks: 3, tickMs: 10, signalGap: 1300, ticks: 40 },
  ])('with $tasks tasks, a tick every $tickMs ms, and signals all the time', ({ ticks, ...storm }) => {
    const run = stormyRun({ ...storm, seed: 1 });
    const outcomes = new Set<string>();
    run.observe({ returned: ({ step, returned }) => outcomes.add(`${step.op} ${returned}`) });
    run.runTicks(ticks);
    const { problem, ending, usage } = run.result();
    expect([problem, ending]).toEqual([undefined, 'ticks']);
    expect(usage?.overlaps).toBeGreaterThan(300);
    expect([...outcomes]).toEqual(expect.arrayContaining(['IT$TSIW 0', 'IT$ACKN 0', 'SF$RCRW 1', 'TS$RESM 0']));
  });
});

/** Long enough for a signal to fall into it soon. */
const WINDOW = 'MOV A,M\n REPT 60\n NOP\n ENDM';

describe('a fault planted in the nucleus is caught', () => {
  it.each<[Parameters<typeof edited>, RegExp]>([
    [['task.asm', 'TS$SPRI', 'A,ST_RANGE', 'A,ST_STATE'], /returned state, where the model gives range/],
    [['wboot.asm', 'WB_BOOT', 'SHLD CLOCK', 'INX H\n SHLD CLOCK'], /after boot: clock is 65501 in the nucleus/],
    [['exchange.inc', 'LINE_ON', 'EQU 2', 'EQU 1'], /called LINE_UP\(1\), where the model calls LINE_UP\(2\)/],
    [['lock.asm', 'LK_DEFER_TICK', 'INX H', 'NOP'], /^after .*tick/],
    [['interrupt.asm', 'IT$TSIW', 'DI MOV A,M', WINDOW], /^after IT\$TSIW.*IT\$SIGN/],
    [['task.asm', 'TS_MOVE', 'PUSH H', 'JMP $'], /the nucleus let no task run for 5 s/],
  ])('%j', (edit, message) => {
    const run = stormyRun({ tasks: 3, tickMs: 1, signalGap: 3000, seed: 1, nucleus: edited(...edit) });
    run.runTicks(8000);
    expect(run.result().problem).toMatchObject({ kind: 'nucleus-fault', message: expect.stringMatching(message) });
  });
});

describe('the account of a run', () => {
  const system = {
    tasks: [
      { name: 'busy', entry: 'WORK', stack: 4 },
      { name: 'lazy', entry: 'DOZE' },
    ],
  };
  const source = 'PUBLIC WORK, DOZE | WORK: PUSH B | PUSH B | SPIN: JMP SPIN | DOZE: LXI B,4 | CALL TS$DLAY | JMP DOZE';

  it('counts the ticks of a run to a T-state that follows one of ticks', () => {
    const run = new Run(imageOf(system, source));
    run.runTicks(2);
    expect(run.run(run.cpu.cycles + 5.5 * 30_720)).toBe('time');
    expect([run.ticks, run.state()?.clock]).toEqual([8, 8]);
  });

  it('gives each task its time, stack and waits', () => {
    const run = new Run(imageOf(system, source));
    run.runTicks(20);
    const { ticks, cycles, usage } = run.result();
    const [busy, lazy] = usage?.tasks ?? [];
    expect([ticks, run.state()?.clock]).toEqual([20, 20]);
    expect(busy.cycles / cycles).toBeGreaterThan(0.95);
    // The entry's return address, two pushes, and a frame of five words.
    expect(busy).toMatchObject({ waits: 0, stack: { used: 16 } });
    expect(lazy).toMatchObject({ calls: 5, waits: 5, cycles: 5 * 28 + 4 * 10, wait: { kind: 'sleep' } });
    expect(Math.round(lazy.longestWaitCycles / 30_720)).toBe(4);
  });

  it('is the same whether it runs at once, or in pieces beside another', () => {
    const [whole, first, second] = [0, 1, 2].map(() => new Run(imageOf(system, source)));
    whole.run(200_000);
    expect(runTogether([first, second], 200_000, 777)).toBeNull();
    expect(first.result()).toEqual(whole.result());
  });
});
