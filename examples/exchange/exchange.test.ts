import { basename } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readSourceFile } from '../../emulator/toolchain/text/files.js';
import { audit } from './audit.js';
import { runExchange } from './command.js';
import { buildExchange, simulate } from './simulate.js';

/** More calls than trunks, but not more than the CPU can serve. */
const BUSY = { seed: 5, load: 25, seconds: 1 };
const OVERLOAD = { seed: 1, load: 1000, seconds: 1 };

const exchange = buildExchange();

function editedExchange(name: string, from: RegExp, to: string) {
  return buildExchange((file) => {
    const text = readSourceFile(file);
    if (basename(file) !== name) return text;
    expect(text).toMatch(from);
    return text?.replace(from, to);
  });
}

function command(...args: string[]) {
  const [out, err] = [[], []] as string[][];
  const status = runExchange(args, { log: (text) => out.push(text), error: (text) => err.push(text) });
  return { status, stdout: out.join('\n'), stderr: err.join('\n') };
}

describe('the telephone exchange', () => {
  it('has over 100 tasks on one body', () => {
    const { tasks } = exchange.description.deployment;
    expect(tasks.filter(({ entry }) => entry === 'SUBSCRIBER')).toHaveLength(120);
  });

  it('accounts for every call, however it ends, and does the same again from the same seed', () => {
    const result = simulate(exchange, BUSY);
    const { made, recorded, ...outcomes } = result.calls;
    expect(result).toMatchObject({ ok: true, discrepancies: [], run: { checked: true }, trunks: { mostInUse: 12 } });
    expect(Object.values(outcomes)).not.toContain(0);
    expect([recorded, Object.values(outcomes).reduce((sum, count) => sum + count)]).toEqual([made, made]);
    expect(result.scanner.braked).toBe(0);
    expect(result.dialToneMs?.mean).toBeLessThan(10);
    expect(simulate(exchange, BUSY)).toEqual(result);
  });

  it('measures a tick of 10 ms, and on idle lines nothing else', () => {
    const { calls, dialToneMs, overhead } = simulate(exchange, { ...BUSY, load: 1e-9 });
    expect([calls.made, dialToneMs]).toEqual([0, null]);
    expect(overhead).toMatchObject({ tickPeriod: 30_720, switchesPerSecond: 0, program: 0 });
    // Two meters that share nothing: the time from each tick to rest, and the time that is neither idle nor a user's.
    expect((overhead.tickCost?.mean ?? 0) / overhead.tickPeriod).toBeCloseTo(overhead.nucleus, 3);
  });

  it('brakes an overload, which delays the dial tone and loses no event', () => {
    const { discrepancies, run, scanner, events, dialToneMs } = simulate(exchange, OVERLOAD);
    expect([discrepancies, run.problem]).toEqual([[], undefined]);
    expect(scanner.braked).toBeGreaterThan(0);
    expect(scanner.mostHeld).toBeGreaterThan(16);
    expect(events).toEqual({ made: events.made, recorded: events.made, dropped: 0 });
    expect(dialToneMs?.mean).toBeGreaterThan(50);
  });

  it('loses events in that overload if the program ignores the margins', () => {
    const { ok, events } = simulate(editedExchange('events.asm', /MOV +A,C/, 'MVI A,LEVEL_ON'), OVERLOAD);
    expect(ok).toBe(false);
    expect(events.dropped).toBeGreaterThan(0);
    expect(events.recorded).toBeLessThanOrEqual(events.made - events.dropped);
  });
});

describe('the audit notices', () => {
  it.each([
    ['a record that is not filed', /(B,REFUSED\s+CALL +SUB_CONCLUDE\s+JMP +)SUB_ENDED/, '$1SUB_IDLE', /has no record/],
    ['a trunk that is not given back', /CALL +SF\$SEND/, 'NOP', /0 of 12 trunks are free/],
    ['a call that is through without a trunk', /JNZ +SUB_REFUSED/, 'NOP', /through at once, on 12 trunks/],
    ['a timeout that comes early', /D,DIAL_TICKS/, 'D,DIAL_TICKS - 10', /timed out after only 2\.\d+ s/],
    ['a refusal recorded as a call', /B,REFUSED/, 'B,COMPLETED', /as completed, but the caller heard: .*busy/],
    ['digits in the wrong place', /DAD +B\n/, '\n', /recorded as to ".*", but was to/],
  ])('%s', (_, from, to, sentence) => {
    const { ok, discrepancies } = simulate(editedExchange('subscriber.asm', from, to), BUSY);
    expect(ok).toBe(false);
    expect(discrepancies.join('\n')).toMatch(sentence);
  });

  it('a record of no call, and a line that is no record', () => {
    const { discrepancies } = audit([], ['007 A 002 ', '07 C'], 3);
    expect(discrepancies).toEqual(['"07 C" is no record', 'line 7 has a record of no call']);
  });
});

describe('npm run exchange', () => {
  it('prints the records, a column for each load, and the verdicts', () => {
    const { status, stdout } = command('--load', '3,6', '--seconds', '1', '--records');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^\d{3} C 006 \d{4}$/m);
    expect(stdout).toMatch(/^Load, in calls a second +3 +6$/m);
    expect(stdout.match(/traffic +PASS: \d+ calls/g)).toHaveLength(2);
  });

  it('fails if the scanner ignores the margins', () => {
    const { status, stdout } = command('--load', '1000', '--seconds', '1', '--ignore-margins', '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).runs[0].discrepancies[0]).toMatch(/^\d+ line events found the ring full$/);
  });

  it.each(['0', '5,', 'many', '1e9'])('refuses the load %s', (load) => {
    expect(command('--load', load)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Give numbers above 0'),
    });
  });
});
