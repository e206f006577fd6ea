// Laying out the machines and finding a scenario for each transition costs several times the rest of a report, and
// gives the same answer until the code changes. So it is done once and kept.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { hashOf } from '../../../emulator/toolchain/text/hash.js';
import { describeCharts } from '../../../model/charts.js';
import { createModelKernel } from '../../../model/kernel.js';
import { InputError, type ModelCoverage, type Rules } from '../../../model/vocabulary/index.js';
import { hashOfAllCode } from '../../../properties/harness/formats/code.prebuilt.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { play } from '../../../properties/harness/playback/play.js';
import { layOut } from '../../../reports/charts/layout.js';
import { countedPart } from '../../../reports/checks/verify/findings.js';
import type { DrawnCharts } from '../../../reports/page/machines.js';

/** Under the package's root, where `npm pack` leaves it out. The sources and a build each have their own. */
function cacheFile(): string {
  const root = dirname(createRequire(import.meta.url).resolve('termes-verify/package.json'));
  return join(root, 'node_modules/.cache/termes', `${basename(import.meta.url)}.json`);
}

export function loadCharts(file: string = cacheFile()): Promise<DrawnCharts> {
  return cached(file, drawCharts);
}

async function cached(file: string, draw: () => Promise<DrawnCharts>): Promise<DrawnCharts> {
  const code = hashOfAllCode();
  const kept = readKept(file, code);
  if (kept) return kept;
  const charts = await draw();
  try {
    writeFile(file, JSON.stringify({ code, charts }));
  } catch (error) {
    // If the package is installed where it may not write, the report works without the cache.
    if (!(error instanceof InputError)) throw error;
  }
  return charts;
}

async function drawCharts(): Promise<DrawnCharts> {
  const { shortestScenarios } = await import('../../../properties/checks/explore/paths/shortest.js');
  const model = createModelKernel();
  const examples = Object.entries(shortestScenarios()).map(([id, { system, steps }]) => [
    id,
    { steps, playback: play({ system, steps }, [model]) },
  ]);
  return { drawings: await Promise.all(describeCharts().map(layOut)), examples: Object.fromEntries(examples) };
}

/** There is no example for a transition here, as the shortest scenarios are found for TERMES's machines only. */
export function drawChosenCharts(rules: Rules, counted?: ModelCoverage): Promise<DrawnCharts> {
  const all = describeCharts(rules);
  const charts = (counted ? countedPart(all, counted) : all).filter(({ states }) => states.length > 0);
  const file = `${cacheFile()}.${hashOf(JSON.stringify(charts)).slice(0, 12)}`;
  return cached(file, async () => ({ drawings: await Promise.all(charts.map(layOut)), examples: {} }));
}

function readKept(file: string, code: string): DrawnCharts | undefined {
  try {
    const kept = JSON.parse(readFileSync(file, 'utf8'));
    return kept.code === code ? kept.charts : undefined;
  } catch {
    return undefined;
  }
}
