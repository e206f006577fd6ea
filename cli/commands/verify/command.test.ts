import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { edited } from '../../../impl/nucleus/test-support.js';
import { scratchFolder, termes } from '../../test-support.js';
import { sleepersAdapter } from './test-support.js';

const verify = (out, ...args) => termes(['verify', '--seed', '1', '--workers', '1', '--out', out, ...args]);

const nucleusWith = (...edit) => scratchFolder(edited(...edit));

describe('verify', () => {
  test('gives a verdict with coverage, and says where the report is', async () => {
    const out = scratchFolder();
    const { status, stdout } = await verify(out, '--runs', '20');
    expect(status).toBe(0);
    expect(stdout).toMatch(/^PASS The model, reference and nucleus agreed on [\d,]+ steps in 20 scenarios/);
    expect(stdout).toMatch(/Transitions +\d+\/\d+ .*not reached/);
    expect(stdout).toMatch(/Branches .*not reached.*interrupt inside a call.*termes races/s);
    expect(stdout).toContain(join(out, 'index.html'));
    expect(existsSync(join(out, 'index.html'))).toBe(true);
  });

  test('catches one changed instruction, blames the nucleus, and keeps a file that replays', async () => {
    const out = scratchFolder();
    const nucleus = nucleusWith('semaphore.asm', 'SF_RECEIVE', 'JNZ SF_WAIT', 'JC SF_WAIT');
    const { status, stdout } = await verify(out, '--nucleus', nucleus, '--json');
    const { ok, counterexample } = JSON.parse(stdout);
    expect([status, ok, counterexample.failure.blamed]).toEqual([1, false, ['nucleus']]);
    expect(counterexample.steps.map(({ op }) => op.slice(0, 5))).toEqual(['SF$RC', 'SF$RC']);
    expect(counterexample.system.tasks).toHaveLength(2);
    expect((await termes(['replay', counterexample.file, '--nucleus', nucleus])).status).toBe(1);
    expect((await termes(['replay', counterexample.file])).status).toBe(0);
  });

  test('names the source line of a nucleus that loops', async () => {
    const nucleus = nucleusWith('semaphore.asm', 'SF_RECEIVE', 'JZ LK_RETURN', 'JZ $');
    const { status, stdout } = await verify(scratchFolder(), '--nucleus', nucleus);
    expect(status).toBe(1);
    expect(stdout).toMatch(/^FAULT in nucleus/);
    expect(stdout).toMatch(/> 1 +t1 +SF\$RC.W\(s1, units 0\)/);
    expect(stdout).toMatch(/semaphore\.asm:\d+/);
  });

  test.each([
    [['--only', 'semafore'], 'Did you mean semaphore?'],
    [['--except', 'tick', '--runs', '1'], 'ticks cannot be left out'],
    [['--runs', '0'], 'Give a whole number of at least 1'],
    [['--system', 'nowhere.yaml'], 'nowhere.yaml'],
    [['--adapter', 'true', '--nucleus', '.'], 'cannot be used with'],
  ])('refuses %j', async (args, message) => {
    const { status, stderr } = await verify(scratchFolder(), ...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe('verify --adapter', () => {
  const sleepers = (out, ...fault) => ['--only', 'TSDLAY', '--adapter', sleepersAdapter(out, ...fault)];

  test('keeps a failure, runs it first next time, and passes once it is fixed', async () => {
    const out = scratchFolder();
    const fault = ['if (ticks === 0)', 'if (ticks % 256 === 0)'];
    const found = JSON.parse((await verify(out, ...sleepers(out, ...fault), '--json')).stdout);
    expect(found.counterexample.steps).toEqual([{ op: 'TS$DLAY', ticks: 256 }]);
    expect(JSON.parse(readFileSync(found.counterexample.file, 'utf8')).trace).toEqual([{ running: null, returns: [] }]);

    const again = await verify(out, ...sleepers(out, ...fault));
    expect([again.status, again.stdout]).toEqual([1, expect.stringContaining('a kept failure still fails')]);
    expect(readdirSync(join(out, 'failures'))).toHaveLength(1);

    const fixed = JSON.parse((await verify(out, ...sleepers(out), '--runs', '100', '--json')).stdout);
    expect(fixed).toMatchObject({ ok: true, kept: 1, runs: 100 });
  });

  test('reports a crash with a short scenario and the standard error', async () => {
    const out = scratchFolder();
    const crash = `if (ticks === 0) { console.error('no room'); process.exit(3); } else if (false)`;
    const { status, stdout } = await verify(out, ...sleepers(out, 'if (ticks === 0)', crash));
    expect(status).toBe(1);
    expect(stdout).toMatch(/> 1 +t1 +TS\$DLAY\(ticks 0\)/);
    expect(stdout).toContain('  | no room');
  });

  test('says so when a difference comes of an earlier scenario', async () => {
    const out = scratchFolder();
    const remembers = [
      'dispatch();\n  const trace',
      'dispatch();\n  if (globalThis.booted) tick();\n  globalThis.booted = true;\n  const trace',
    ];
    const { status, stdout } = await verify(out, ...sleepers(out, ...remembers));
    expect([status, stdout]).toEqual([1, expect.stringContaining('it must boot afresh for each scenario')]);
  });

  test('refuses a damaged kept failure by name, and leaves it be', async () => {
    const out = scratchFolder();
    mkdirSync(join(out, 'failures'));
    writeFileSync(join(out, 'failures', 'torn.json'), '{"system": {');
    const { status, stderr } = await verify(out, ...sleepers(out));
    expect([status, stderr]).toEqual([2, expect.stringContaining('torn.json')]);
    expect(readdirSync(join(out, 'failures'))).toEqual(['torn.json']);
  });
});
