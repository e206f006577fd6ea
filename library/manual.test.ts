import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import * as library from '../index.js';
import { examplesOfManual } from './test-support.js';

// Within the project, so that the examples find fast-check and XState.
mkdirSync('termes-out', { recursive: true });
const folder = resolve(mkdtempSync('termes-out/examples-'));
afterAll(() => rmSync(folder, { recursive: true }));

test("the public surface is what the manual's first table lists", () => {
  const rows = readFileSync('docs/reference/library.md', 'utf8')
    .split('\n## ')[0]
    .matchAll(/^\| (`.*?) \|/gm);
  const listed = [...rows].flatMap(([, cell]) => [...cell.matchAll(/(?:^|, )`(\w+)/g)].map(([, name]) => name));
  expect(Object.keys(library).sort()).toEqual(listed.sort());
});

test.for(examplesOfManual().map((example, index) => ({ ...example, index })))('$heading', async ({ source, index }) => {
  const file = join(folder, `example-${index}.ts`);
  writeFileSync(file, source.replace("'termes-verify'", "'../../index.js'"));
  await import(file);
});
