import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { type Outcome, scratchFolder, suiteFolder, termes } from '../../test-support.js';
import { writeFailingRun } from './test-support.js';

const passing = suiteFolder();
const read = (out: string, file: string) => readFileSync(join(out, file), 'utf8');
const report = (out: string, ...options: string[]) => termes(['report', '--out', out, ...options]);
let first: Outcome;

beforeAll(async () => {
  first = await report(passing, '--runs', '5', '--json');
});

function copyOfPassing(change: (result: ReturnType<typeof JSON.parse>) => void = () => {}): string {
  const out = scratchFolder();
  const result = JSON.parse(read(passing, 'verify.json'));
  change(result);
  cpSync(join(passing, 'nice.json'), join(out, 'nice.json'));
  writeFileSync(join(out, 'verify.json'), JSON.stringify(result));
  return out;
}

describe('termes report', () => {
  it('runs a short verify if there is none, and writes the page and its data', () => {
    const { page, files, ...document } = JSON.parse(first.stdout);
    expect(first).toMatchObject({ status: 0, stderr: expect.stringContaining('running 5 scenarios with seed 1') });
    expect(document).toEqual(JSON.parse(read(passing, 'report.json')));
    expect(document).toMatchObject({
      formatVersion: 1,
      ok: true,
      seed: 1,
      checks: [
        { command: 'verify', outcome: 'held' },
        { command: 'nice', outcome: 'held' },
      ],
    });
    expect(files).toEqual(['report.json', 'junit.xml', 'lcov.info', 'summary.md']);
    expect(readFileSync(page, 'utf8')).toContain('<h1>No fault found</h1>');
    expect(readFileSync(page, 'utf8').includes('id="machine-nice"')).toBe(true);
    const sources = [...read(passing, 'lcov.info').matchAll(/^SF:(.*)/gm)].map(([, file]) => file);
    expect(sources).toContain(join('impl', 'nucleus', 'asm', 'semaphore.asm'));
  });

  it('fails below --min-coverage, and not at it', async () => {
    const { reached, total } = JSON.parse(first.stdout).coverage.sometimes;
    const share = Math.floor((100 * reached) / total);
    const out = copyOfPassing();
    expect((await report(out, '--min-coverage', `sometimes=${share}`)).status).toBe(0);
    const { status, stdout } = await report(out, '--min-coverage', `1, Sometimes=${share + 1}%`);
    expect(status).toBe(1);
    expect(stdout).toMatch(/FAIL: coverage of sometimes is .* below the minimum/);
    expect(read(out, 'junit.xml')).toContain('name="sometimes" time="0.000"><failure');
  });

  it('fails a minimum on what was not measured', async () => {
    const outcome = await report(
      copyOfPassing((result) => delete result.coverage.nucleus),
      '--min-coverage',
      'branches=1',
    );
    expect(outcome).toMatchObject({ status: 1, stdout: expect.stringContaining('branches was not measured') });
  });

  it.each([
    ['101', 'from 0 to 100'],
    ['', 'from 0 to 100'],
    ['brnches=5', "'branches'"],
  ])('refuses --min-coverage %j', async (minimum, message) => {
    expect(await report(passing, '--min-coverage', minimum)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it('shows a counterexample again without its kernel, and leaves none of it behind a pass', async () => {
    const out = scratchFolder();
    const page = readFileSync(await writeFailingRun(out), 'utf8');
    expect((await report(out)).status).toBe(1);
    expect(read(out, 'index.html') === page).toBe(true);
    expect(Object.keys(JSON.parse(read(out, 'counterexample.itf.json')))).toEqual(['#meta', 'vars', 'states']);

    const kept = join(
      'results',
      readdirSync(join(out, 'results')).find((name) => name.includes('playback')),
    );
    writeFileSync(join(out, kept), read(out, kept).replace('trunks', 'x'));
    await report(out);
    expect(read(out, 'index.html').includes('There is no trace of generous here')).toBe(true);

    rmSync(join(out, 'results'), { recursive: true });
    cpSync(passing, out, { recursive: true, filter: (file) => !file.endsWith('.html') });
    expect((await report(out)).status).toBe(0);
    expect(existsSync(join(out, 'counterexample.itf.json'))).toBe(false);
  });

  it('takes in what another command has left, and fails with it', async () => {
    const out = copyOfPassing();
    await termes(['explore', 'examples/designs/one-row-table.yaml', '--out', out]);
    const { status, stdout } = await report(out);
    expect([status, stdout]).toEqual([1, expect.stringMatching(/verify +held .*\n.*\n +explore +fault /)]);
    expect(read(out, 'index.html').includes('can repeat for ever')).toBe(true);
  });

  it('gives lcov a copy of a source that is not ours', async () => {
    const out = copyOfPassing((result) => {
      result.coverage.nucleus.sources['task.asm'] += '; edited\n';
    });
    await report(out);
    expect(read(out, 'lcov.info')).toContain(join('lcov-sources', 'task.asm'));
    expect(read(out, 'lcov-sources/task.asm')).toMatch(/; edited\n$/);
    expect(read(out, 'summary.md')).toContain('Nucleus differs from ours in: task.asm');
  });
});

describe('a result file that cannot be trusted', () => {
  it.each<[string, Parameters<typeof copyOfPassing>[0]]>([
    ['has format version 2, and this termes reads 1', (result) => Object.assign(result, { formatVersion: 2 })],
    ['is not a result of termes verify', (result) => delete result.formatVersion],
    ['is damaged at coverage.calls', (result) => delete result.coverage.calls],
    ['is damaged: its verdict and its counterexample disagree', (result) => Object.assign(result, { ok: false })],
  ])('%s', async (reason, change) => {
    const out = copyOfPassing(change);
    expect(await report(out)).toMatchObject({ status: 2, stderr: expect.stringContaining(`verify.json: ${reason}`) });
    expect(existsSync(join(out, 'index.html'))).toBe(false);
  });

  it('is named, whichever command left it', async () => {
    const out = copyOfPassing();
    writeFileSync(join(out, 'timing.json'), '{"formatVersion":1,"ok":tr');
    expect(await report(out)).toMatchObject({ status: 2, stderr: expect.stringContaining('timing.json: is damaged') });
  });

  it.each(['states', 'transitions'])('is shown as from an earlier version if its %s were others', async (kind) => {
    const out = copyOfPassing(({ coverage: { model } }) => {
      model[kind] = Object.fromEntries(Object.entries(model[kind]).map(([id, hits]) => [`old-${id}`, hits]));
    });
    const { status, stdout } = await report(out, '--json');
    const { notices, coverage } = JSON.parse(stdout);
    expect([status, notices[0]]).toEqual([0, expect.stringContaining('verify.json is from an earlier version')]);
    expect(coverage[kind].reached).toBe(JSON.parse(first.stdout).coverage[kind].reached);
    expect(read(out, 'index.html').includes('id="machine-old-semaphore"')).toBe(true);
    expect(first.stderr).not.toContain('earlier version');
  });

  it('is shown with a warning if the kernels have changed since', async () => {
    const out = copyOfPassing(({ subject }) => Object.assign(subject.termes, { fingerprint: 'earlier' }));
    expect(await report(out)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('out of date: termes has changed'),
    });
  });
});
