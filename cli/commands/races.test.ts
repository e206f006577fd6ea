import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { assembleNucleus, type NucleusSources } from '../../impl/nucleus/sources.js';
import { edited } from '../../impl/nucleus/test-support.js';
import { TORN_TAKE } from '../../properties/checks/races/test-support.js';
import { savedResult, scratchFolder, termes } from '../test-support.js';
import { reportedText } from './report/test-support.js';

const races = (out: string, ...args: string[]) => termes(['races', '--seed', '1', '--out', out, ...args]);

const SIGN = { op: 'IT$SIGN', exchange: 'X' };
const TAKING = {
  system: { tasks: [{ name: 'a' }], exchanges: [{ name: 'x', size: 3, low: 1, high: 3, filled: 1 }] },
  steps: [
    { op: 'IT$CNNW', exchange: 'x' },
    { op: 'IT$TSNW', exchange: 'x' },
  ],
  race: { step: 2, injections: [{ interrupt: SIGN }] },
};

function replay(scenario: object, ...args: string[]) {
  const folder = scratchFolder({ 'race.json': JSON.stringify(scenario) });
  return termes(['replay', join(folder, 'race.json'), '--out', folder, ...args]);
}

describe('termes races', () => {
  it('passes our nucleus, alike for the same seed, and names what a short run has not hit', async () => {
    const out = scratchFolder();
    const { status, stdout } = await races(out, '--injections', '500', '--json');
    const result = JSON.parse(stdout);
    expect([status, result.ok, result.injections >= 500, result.maxInterruptsOff > 0]).toEqual([0, true, true, true]);
    expect((await races(out, '--injections', '500')).stdout).toMatch(/^PASS .*Not hit +\w+\.asm:\d+/s);
    const saved = savedResult(out, 'races');
    expect(saved).toMatchObject({ ...result, seconds: expect.any(Number) });
    expect(await reportedText(out)).toMatch(/^races held: .* The search ▲ \d+ of \d+ interruptible instructions/);
  });

  it('saves a shrunk race that replay reproduces, and tries it first next time', async () => {
    const broken = edited('interrupt.asm', 'IT$TSIW', 'DI', '');
    const [out, nucleus] = [scratchFolder(), scratchFolder(broken)];
    const found = await races(out, '--nucleus', nucleus, '--json');
    const { file, steps, race } = JSON.parse(found.stdout).counterexample;
    expect([found.status, steps.length, race.injections.length]).toEqual([1, 2, 1]);

    const again = await termes(['replay', file, '--nucleus', nucleus]);
    expect(again.status).toBe(1);
    expect(again.stdout).toMatch(/IT\$SIGN\(x1\) +before interrupt\.asm:\d+ +DCR M/);
    expect(again.stdout).toMatch(/IT\$TSIW\(x1\), IT\$SIGN\(x1\) +running +t1 +none/);
    expect(again.stdout).toContain('The race is there, as written.');

    expect((await termes(['replay', file])).stdout).toMatch(/PASS.*no harm where the file has them.*every boundary/);

    const moved = (sources: NucleusSources) => scratchFolder({ 'interrupt.asm': `\n\n\n${sources['interrupt.asm']}` });
    const mended = await termes(['replay', file, '--nucleus', moved(assembleNucleus().sources)]);
    expect([mended.status, mended.stdout]).toEqual([0, expect.stringMatching(/PASS.*no longer passes/)]);
    const kept = await races(out, '--nucleus', moved(broken), '--injections', '1');
    expect([kept.status, kept.stdout]).toEqual([1, expect.stringMatching(/^RACE in the nucleus \(a kept race/)]);
  });

  it('fails a nucleus that keeps interrupts off for too long', async () => {
    const nucleus = scratchFolder(edited('lock.asm', 'LK_RETURN', 'DI', 'DI\nREPT 100\nNOP\nENDM'));
    const { status, stdout } = await races(scratchFolder(), '--nucleus', nucleus, '--injections', '1');
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^FAIL.*T-states, from lock\.asm:\d+/s)]);
  });

  it('reports a nucleus that does not boot', async () => {
    const nucleus = scratchFolder(edited('wboot.asm', 'WB_START', 'EI', 'HLT'));
    const { status, stdout } = await races(scratchFolder(), '--nucleus', nucleus);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/^FAULT.*At boot, the nucleus halted/s)]);
  });
});

describe('termes replay, given a race', () => {
  it('tries every boundary if the file names none', async () => {
    const result = JSON.parse((await replay(TAKING, '--json')).stdout);
    expect(result).toMatchObject({ ok: true, complete: true, asWritten: null, trace: [{}, { running: 'a' }] });
    expect(result.injections).toBe(13);
    expect((await replay(TAKING, '--nucleus', scratchFolder(TORN_TAKE))).status).toBe(1);
  });

  it('is shrunk by termes shrink, with its environment', async () => {
    const steps = [{ op: 'tick' }, ...TAKING.steps];
    const scenario = { ...TAKING, steps, race: { ...TAKING.race, step: 3 }, environment: { codeOffset: 5 } };
    const folder = scratchFolder({ 'race.json': JSON.stringify(scenario) });
    const shrink = (...args: string[]) => termes(['shrink', join(folder, 'race.json'), '--out', folder, ...args]);
    expect(await shrink()).toMatchObject({ status: 0, stdout: expect.stringContaining('nothing to shrink') });
    const { status, stdout } = await shrink('--nucleus', scratchFolder(TORN_TAKE), '--json');
    const { counterexample } = JSON.parse(stdout);
    expect([status, counterexample.steps.length, counterexample.environment]).toEqual([1, 2, undefined]);
  });

  const raced = (race: object) => ({ ...TAKING, race: { ...TAKING.race, ...race } });
  const burst = { interrupt: { op: 'tick', times: 2 } };

  it.each([
    ['there is no step 3', raced({ step: 3 })],
    ['unknown exchange', raced({ injections: [{ interrupt: { ...SIGN, exchange: 'y' } }] })],
    ['Only a tick or an IT$SIGN', raced({ injections: [{ interrupt: TAKING.steps[0] }] })],
    ['too many serial orders', raced({ injections: [burst, burst] })],
    ['more than one tick', { ...raced({ step: 1 }), steps: [burst.interrupt] }],
    ['more than one right outcome', { ...TAKING, trace: [{ running: 'a' }, { running: 'a' }] }],
    ['no interrupt could be raised', { ...TAKING, steps: [{ op: 'TS$DLAY', ticks: 1 }, { op: 'TS$TOKEN' }] }],
    ['only the nucleus', TAKING, '--target', 'model'],
  ])('refuses: %s', async (message, scenario, ...args) => {
    const { status, stderr } = await replay(scenario, ...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
