// Does what docs/guides/your-design.md tells the reader to do, and compares with what it shows.

import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, termes } from '../../test-support.js';

const guide = readFileSync('docs/guides/your-design.md', 'utf8');
const blocks = (language: string) =>
  [...guide.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\n\`\`\``, 'gs'))].map(([, text]) => text);

it('the guide leads from a deadlock to a pass, and to a starvation under other rules', async () => {
  const [copy, find, replay, check, other] = blocks('sh');
  const [design, fix] = blocks('yaml');
  const [deadlock, pass, starvation] = blocks('text');
  const project = scratchFolder();
  const file = join(project, 'design.yaml');
  const out = join(project, 'termes-out');
  const shell = (line: string) => execSync(line, { cwd: project, encoding: 'utf8' }).trim();
  // The shell expands the words, and paths are made absolute since the command runs in this process.
  const run = (line: string) => {
    const words = shell(line.replace(/^npx termes/, 'echo')).split(' ');
    return termes([
      ...words.map((word) => (existsSync(join(project, word)) ? join(project, word) : word)),
      '--out',
      out,
    ]);
  };
  const showing = (status: number, text: string) => ({ status, stdout: expect.stringContaining(text) });

  mkdirSync(join(project, 'node_modules/termes-verify'), { recursive: true });
  symlinkSync(resolve('examples'), join(project, 'node_modules/termes-verify/examples'));
  shell(copy);
  expect(
    readFileSync(file, 'utf8')
      .replace(/^#.*\n/gm, '')
      .trim(),
  ).toBe(design);
  expect(await run(find)).toMatchObject(showing(1, deadlock));
  expect(await run(replay)).toMatchObject(showing(1, deadlock));
  expect(existsSync(join(out, 'replay.html'))).toBe(true);

  writeFileSync(file, `${design.slice(0, design.indexOf(fix.split('\n')[0]))}${fix}\n`);
  expect(await run(check)).toMatchObject(showing(0, pass));
  expect(await run(other)).toMatchObject(showing(1, starvation));
}, 60_000);
