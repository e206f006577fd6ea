import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { termes } from './test-support.js';

const commands = readdirSync('cli/commands').flatMap((file) => /^([\w-]+)(\.ts)?$/.exec(file)?.[1] ?? []);

test('--help lists every command, and each has examples of its own', async () => {
  const { status, stdout } = await termes(['--help']);
  expect([status, stdout]).toEqual([0, expect.stringContaining('Examples:')]);
  for (const command of commands) {
    expect(stdout).toMatch(new RegExp(`^  ${command} `, 'm'));
    expect((await termes([command, '--help'])).stdout).toMatch(new RegExp(`Examples?:\n[^]*termes ${command}`));
  }
});

test('--version is that of the package', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await termes(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each([
  [['verfy'], 'Did you mean verify?'],
  [['verify', '--sede', '1'], 'Did you mean --seed?'],
  [[], 'Usage: termes'],
])('%j is bad usage, with a way out', async (args, hint) => {
  expect(await termes(args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(hint) });
});

test('every link in the manual leads somewhere', () => {
  const anchorOf = (heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
  const anchorsIn = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) => anchorOf(heading));
  const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => join('docs', name))].filter(
    (page) => page.endsWith('.md'),
  );
  const broken = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path === '' ? page : join(dirname(page), path);
        return existsSync(target) && (anchor === undefined || anchorsIn(target).includes(anchor))
          ? []
          : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
