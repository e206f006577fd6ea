import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../../test-support.js';
import { loadCharts } from './chart-cache.js';

it('reuses the charts that this code made, and no other', async () => {
  const file = join(scratchFolder(), 'charts.json');
  const emptied = { drawings: [], examples: {} };
  writeFileSync(file, JSON.stringify({ code: 'of an earlier version', charts: emptied }));
  expect((await loadCharts(file)).drawings.map(({ chart }) => chart.name)).toContain('semaphore');

  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), charts: emptied }));
  expect(await loadCharts(file)).toEqual(emptied);
});
