import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../test-support.js';
import { loadAtlas } from './chart-cache.js';

it('reuses the atlas that this code made, and no other', async () => {
  const file = join(scratchFolder(), 'atlas.json');
  const emptied = { drawings: [], examples: {} };
  writeFileSync(file, JSON.stringify({ code: 'of an earlier version', atlas: emptied }));
  expect((await loadAtlas(file)).drawings.map(({ chart }) => chart.name)).toContain('semaphore');

  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), atlas: emptied }));
  expect(await loadAtlas(file)).toEqual(emptied);
});
