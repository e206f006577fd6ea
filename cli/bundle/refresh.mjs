// Builds the package if a source is newer than dist/. It is JavaScript, as loading a compiler would cost more than it does.

import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const FOLDERS = [
  'bench',
  'cli',
  'docs',
  'emulator',
  'examples/exchange',
  'impl',
  'library',
  'model',
  'properties',
  'reports',
];
const FILES = ['index.ts', 'package.json', 'package-lock.json', 'tsconfig.json'];
/** Among the first and the last that a build writes. */
const BUILT = ['dist/index.js', 'dist/cli/bundle/termes.js'];

/** A folder's own time shows that a file has gone from it. */
const sources = [
  ...FILES,
  ...FOLDERS.flatMap((folder) => [
    folder,
    ...readdirSync(folder, { recursive: true }).map((name) => join(folder, name)),
  ]),
];
const [changed, built] = [sources, BUILT].map((files) =>
  files.map((file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0),
);

if (Math.max(...changed) >= Math.min(...built)) {
  process.stderr.write('The sources have changed, so termes is built first.\n');
  // Standard output is the command's, and may be JSON.
  const { status } = spawnSync('npm run --silent build', { shell: true, stdio: ['ignore', 2, 2] });
  process.exitCode = status === 0 ? 0 : 2;
}
