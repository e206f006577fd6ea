// Holds the folders to the tree in docs/architecture.md. The kernels' independence rests on it.

import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { expect, test } from 'vitest';

const VOCABULARY = 'model/vocabulary/';
const HARNESS = [
  'formats',
  'adapter',
  'generation',
  'lockstep',
  'linearizability',
  'shrinking',
  'explanation',
  'playback',
  'threads',
];

/** From the top of the tree down. A file belongs to the longest entry that begins its path. */
const TREE = [
  VOCABULARY,
  'model/machines/',
  'model/',
  'emulator/toolchain/',
  'emulator/',
  'emulator/conformance/',
  'impl/reference/',
  'impl/nucleus/',
  'impl/nice/',
  'impl/monitor/',
  'properties/invariants/',
  ...HARNESS.map((name) => `properties/harness/${name}/`),
  'properties/sometimes/',
  'properties/laws/',
  'properties/checks/',
  'reports/',
  'library/',
  'index.ts',
  'cli/',
];

/** A folder may import from all that is above it in the tree, unless it is listed here. */
const ONLY = {
  'emulator/': ['emulator/'],
  'impl/reference/': [VOCABULARY],
  'impl/nucleus/': [VOCABULARY, 'emulator/'],
  'impl/nice/': [VOCABULARY, 'emulator/', 'impl/nucleus/'],
  'impl/monitor/': [VOCABULARY, 'emulator/', 'impl/nucleus/'],
  'reports/': [VOCABULARY],
};

const entryOf = (file) => TREE.filter((entry) => file.startsWith(entry)).sort((a, b) => b.length - a.length)[0];

function mayImport(file, target, typeOnly) {
  const [from, to] = [entryOf(file), entryOf(target.replace(/\.js$/, '.ts'))];
  if (from === undefined || to === undefined || TREE.indexOf(to) > TREE.indexOf(from)) return false;
  const only = Object.entries(ONLY).find(([folder]) => from.startsWith(folder))?.[1];
  return from === to || !only || only.some((folder) => to.startsWith(folder)) || (from === 'reports/' && typeOnly);
}

function forbiddenImports(file, text) {
  const imports = text.matchAll(/(?:^(?:import|export) (type )?[^;']*?from |import\()'(\.[^']*)'/gm);
  return [...imports].flatMap(([, typeOnly, path]) => {
    const target = join(dirname(file), path);
    return mayImport(file, target, typeOnly) ? [] : [`${file} -> ${target}`];
  });
}

test('each folder imports only what it may', () => {
  const sources = [...new Set(TREE.map((entry) => entry.split('/')[0]))]
    .flatMap((top) =>
      top.endsWith('.ts') ? top : readdirSync(top, { recursive: true }).map((name) => `${top}/${name}`),
    )
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts') && !/\.test\.ts$|test-support\.ts$/.test(file));
  expect(sources.length).toBeGreaterThan(100);
  expect(sources.filter((file) => entryOf(file) === undefined)).toEqual([]);
  expect(sources.flatMap((file) => forbiddenImports(file, readFileSync(file, 'utf8')))).toEqual([]);
});

test('every folder of the tree exists', () => {
  expect(TREE.filter((entry) => !existsSync(entry))).toEqual([]);
});

test.each([
  ['a kernel that borrows from another', 'impl/reference/kernel.ts', '../../model/kernel.js'],
  ['the harness knowing a check', 'properties/harness/lockstep/a.ts', '../../checks/verify/verify.js'],
  ['generation leaning on shrinking', 'properties/harness/generation/a.ts', '../shrinking/steps.js'],
  ['a report that runs a check', 'reports/page/a.ts', '../../properties/checks/verify/verify.js'],
  ['the library needing the command line', 'index.ts', './cli/output.js'],
])('%s would be noticed', (_, file, path) => {
  expect(forbiddenImports(file, `import {\n  a,\n} from '${path}';`)).toHaveLength(1);
});
