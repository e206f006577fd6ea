// Holds the folders to the table in docs/architecture.md. The kernels' independence rests on it.

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
import { expect, test } from 'vitest';

const VOCABULARY = 'model/vocabulary/';
const MAY_IMPORT = {
  [VOCABULARY]: [],
  'model/': [],
  'emulator/': [],
  'impl/reference/': [VOCABULARY],
  'impl/nucleus/': [VOCABULARY, 'emulator/'],
  'impl/nice/': [VOCABULARY, 'emulator/', 'impl/nucleus/'],
  'impl/monitor/': [VOCABULARY, 'emulator/', 'impl/nucleus/'],
  'properties/': ['model/', 'emulator/', 'impl/'],
  'reports/': [VOCABULARY],
};

function forbiddenImports(file, text) {
  const [folder, allowed] = Object.entries(MAY_IMPORT).find(([prefix]) => file.startsWith(prefix));
  const imports = text.matchAll(/(?:^(?:import|export) (type )?[^;']*?from |import\()'(\.[^']*)'/gm);
  return [...imports].flatMap(([, typeOnly, path]) => {
    const target = join(dirname(file), path);
    const resultType = folder === 'reports/' && typeOnly && !target.startsWith('cli/');
    return resultType || [folder, ...allowed].some((prefix) => target.startsWith(prefix))
      ? []
      : [`${file} -> ${target}`];
  });
}

test('each folder imports only what it may', () => {
  const sources = ['model', 'emulator', 'impl', 'properties', 'reports']
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll('\\', '/')}`),
    )
    .filter((file) => file.endsWith('.ts') && !/\.test\.ts$|test-support\.ts$/.test(file));
  expect(sources.length).toBeGreaterThan(100);
  expect(sources.flatMap((file) => forbiddenImports(file, readFileSync(file, 'utf8')))).toEqual([]);
});

test('a kernel that borrowed from another would be noticed', () => {
  const text =
    "import {\n  a,\n} from '../../model/kernel.js';\nimport type { B } from '../../model/vocabulary/index.js';";
  expect(forbiddenImports('impl/reference/kernel.ts', text)).toEqual(['impl/reference/kernel.ts -> model/kernel.js']);
});
