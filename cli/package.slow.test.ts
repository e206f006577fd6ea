// The package as its users get it: a fresh clone, a tarball, a git URL. Each is made from the last commit.

import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { examplesOfManual } from '../library/test-support.js';

const scratch = mkdtempSync(join(tmpdir(), 'termes-'));
const clone = join(scratch, 'clone');

// npm tells its scripts about this package, which must not reach the other projects.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|^npm_config_local|^VITEST/.test(name)),
);

function shell(cwd, command, status = 0) {
  const outcome = spawnSync(command, { cwd, env, shell: true, encoding: 'utf8', input: '' });
  expect(outcome.status, `${command}\n${outcome.stdout}${outcome.stderr}`).toBe(status);
  return outcome.stdout;
}

// On a branch, as a git URL needs one and CI often checks out a bare commit.
beforeAll(() => shell('.', `git clone --quiet . "${clone}" && git -C "${clone}" checkout --quiet -B main`));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const blocks = [...readFileSync('README.md', 'utf8').matchAll(/^```sh\n(.*?)^```/gms)].map(([, block]) => block);

/** The README's commands for a project that has installed the package, or those for a clone. */
function testReadme(cwd, installed) {
  const chosen = blocks.filter((block) => block.includes('node_modules/termes-verify') === installed);
  test.each(chosen.flatMap((block) => block.split('\n')).filter((line) => /^\w/.test(line)))('%s', (line) => {
    shell(cwd, line, line.endsWith('# exits with 1') ? 1 : 0);
  });
}

describe("the README's commands, in order", () => testReadme(clone, false));

const USE_OF_LIBRARY = `
import { assertKernel, createReferenceKernel, type Kernel, verifyKernel } from 'termes-verify';

const idle: Kernel = { name: 'idle', boot: () => ({ step: () => ({ running: null, returns: [] }) }) };
const { runs } = await assertKernel(createReferenceKernel(), { seed: 1, runs: 20 });
const { counterexample } = await verifyKernel(idle, { seed: 1 });
console.log(String(runs), String(counterexample?.steps.length));
// @ts-expect-error: the types are there, and are not \`any\`
export const wrong: string = runs;
`;

describe.each([
  ['npm pack', () => join(clone, shell(clone, 'npm ci --silent && npm pack --silent').trim().split('\n').at(-1))],
  ['a git URL', () => `git+${pathToFileURL(clone)}`],
])('installed from %s', (name, source) => {
  const project = join(scratch, `from ${name}`);

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
    shell(
      project,
      `npm install --no-audit --omit=optional ${name === 'npm pack' ? '--ignore-scripts' : ''} "${source()}"`,
    );
  });

  test('verify passes on two threads and writes its report', () => {
    const result = JSON.parse(shell(project, 'npx termes verify --seed 1 --runs 2000 --workers 2 --json'));
    expect(result).toMatchObject({ ok: true, runs: 2000 });
    expect(readFileSync(join(project, result.report), 'utf8')).toContain('<svg');
  });

  test('prove runs on two threads', () => {
    const printed = shell(project, 'npx termes prove --tasks 1 --only tasks,semaphores --workers 2 --json');
    expect(JSON.parse(printed)).toMatchObject({ ok: true, complete: true });
  });

  test('the commands find the files that ship with them', () => {
    const hello = 'node_modules/termes-verify/examples/hello';
    shell(project, `npx termes build ${hello}/system.yaml ${hello}/hello.asm -o hello.hex --monitor`);
    expect(shell(project, 'npx termes run hello.hex --ticks 10')).toContain('Hello, world!');
    expect(JSON.parse(shell(project, 'npx termes mutate --sample 2 --json')).named.length).toBeGreaterThan(20);
    shell(project, 'npx termes report');
    for (const language of ['c', 'python', 'typescript']) shell(project, `npx termes init ${language} kit`);
  });

  test('the library entry is typed, and works', () => {
    writeFileSync(join(project, 'use.ts'), USE_OF_LIBRARY);
    shell(project, `"${join(clone, 'node_modules/.bin/tsc')}" --strict --module nodenext --target es2022 use.ts`);
    expect(shell(project, 'node use.js')).toBe('20 1\n');
  });

  test("the manual's examples type-check and run, with the project's own fast-check and XState", () => {
    shell(
      project,
      'npm install --no-audit --omit=optional --ignore-scripts fast-check@4 xstate@5 @xstate/graph@3 @types/node@20',
    );
    const names = examplesOfManual().map(({ source }, index) => {
      writeFileSync(join(project, `example-${index}.ts`), source);
      return `example-${index}`;
    });
    const files = names.map((example) => `${example}.ts`).join(' ');
    const tsc = join(clone, 'node_modules/.bin/tsc');
    shell(project, `"${tsc}" --strict --module nodenext --target es2022 --types node ${files}`);
    for (const example of names) shell(project, `node ${example}.js`);
  });

  describe("the README's commands, in order", () => testReadme(project, true));

  test('it holds no tests', () => {
    const files = readdirSync(join(project, 'node_modules/termes-verify'), { recursive: true });
    expect(files.filter((file) => /\.test\.|test-support/.test(file) && !file.startsWith('node_modules'))).toEqual([]);
  });
});
