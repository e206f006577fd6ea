import type { Page } from 'playwright-core';
import { beforeAll, describe, expect, it } from 'vitest';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { describeCharts } from '../../../model/charts.js';
import { traceOf } from '../../../properties/harness/lockstep/trace.js';
import { busyScenario, generousKernel, HOSTILE_NAMES } from '../../../properties/harness/playback/test-support.js';
import { suiteFolder } from '../../test-support.js';
import { CHROMIUM, Tab } from './browser/test-support.js';
import { writeScenarioPage } from './scenario-page.js';
import { REPLAY, writeFailingRun } from './test-support.js';

// Past vitest's console, which keeps quiet about a file in which nothing ran.
if (!CHROMIUM)
  process.stderr.write('Skipping the browser tests: no chromium is on the PATH, and CHROMIUM is not set.\n');

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  const folder = suiteFolder();
  const tab = new Tab();
  const { text, texts, count, open, overflows } = tab;
  let page: Page;

  beforeAll(() => {
    page = tab.page;
  });

  describe('the report', () => {
    beforeAll(async () => void (await open(await writeFailingRun(folder))));

    it('opens on the verdict and the first difference, with names as text', async () => {
      expect(await texts('.verdict')).toEqual([expect.stringMatching(/A fault was found.*Seed7/)]);
      expect(await text('.verdict')).not.toMatch(/gap|coverage/i);
      expect([await page.getAttribute('main > section', 'id'), await page.isVisible('.tile')]).toEqual([
        'counterexample',
        false,
      ]);
      const marked = (await texts('#counterexample .first-difference td')).map((cell) => cell.startsWith('✕'));
      expect([await text('#counterexample .comparison thead'), marked]).toEqual([
        expect.stringContaining('model generous nucleus'),
        [false, true, false],
      ]);
      expect(await texts('#counterexample .task-lane .lane-name b')).toEqual(HOSTILE_NAMES);
      expect(await count('img, script:not([type])')).toBe(1);
    });

    it('copies the replay command', async () => {
      await page.click('[data-copy]');
      await page.waitForSelector('[data-copy]:text-is("Copied")');
      expect(await page.evaluate('navigator.clipboard.readText()')).toBe(REPLAY);
    });

    it('draws every transition, and marks a miss by sign and by line', async () => {
      await page.click('.coverage > summary');
      const missed = Number(/(\d+) missed/.exec(await text('.tile:has-text("Transitions")'))?.[1]);
      expect(await count('.chart-row[data-opens]')).toBe(
        describeCharts().flatMap(({ transitions }) => transitions).length,
      );
      expect(await texts('.chart-row.missed .hits')).toEqual(Array(missed).fill('▲ 0'));
      const dashes = page.locator('.chart-row.missed rect').first();
      expect(await dashes.evaluate((rect) => getComputedStyle(rect).strokeDasharray)).not.toBe('none');
    });

    it('shows a shortest scenario for a transition picked by mouse or keyboard', async () => {
      await page.click('#machines .chart-row:has-text("countCoversHead")');
      expect(await text('dialog h2')).toBe('semaphore.serving: next [countCoversHead]');
      expect((await texts('dialog .step-op')).sort()).toEqual([expect.stringMatching(/^SF\$RC/), 'SF$SEND']);
      expect(await text('dialog ol.taken [aria-pressed="true"]')).toContain('next [countCoversHead]');
      await page.keyboard.press('ArrowLeft');
      expect(await text('dialog .caption')).toMatch(/^Step 1 of 2/);
      await page.keyboard.press('Escape');
      await page.press('#machines .chart-row:has-text("TS$TOKEN")', 'Enter');
      expect(await texts('dialog[open] .step-op')).toEqual(['TS$TOKEN']);
      await page.keyboard.press('Escape');
    });

    it('leads from a missed instruction to its source line', async () => {
      await page.click('.misses summary:has-text("Instructions")');
      await page.click('.misses:has(summary:has-text("Instructions")) a');
      expect(await page.isVisible('tr.missed:target')).toBe(true);
    });

    it('fits a chart to a narrow screen, and zooms it inside its frame', async () => {
      const frame = page.locator('#machines .chart-frame').first();
      const scale = () => frame.evaluate(({ scrollWidth, clientWidth }) => (scrollWidth / clientWidth).toFixed(1));
      expect([await overflows(390), await scale()]).toEqual([false, '1.0']);
      await frame.press('+');
      expect([await overflows(390), await scale()]).toEqual([false, '1.5']);
      await page.tap('#machines [data-zoom="0"]');
      expect(await scale()).toBe('1.0');
    });

    it('fits a narrow screen, and follows a dark theme', async () => {
      const ground = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
      const light = await ground();
      await page.emulateMedia({ colorScheme: 'dark' });
      expect(await ground()).not.toBe(light);
      expect([await overflows(360), await overflows(1280)]).toEqual([false, false]);
    });
  });

  describe('the viewer', () => {
    const reference = createReferenceKernel();

    it('steps by keyboard and mouse through chains, rings and source lines', async () => {
      const scenario = busyScenario(3, HOSTILE_NAMES);
      const adapter = { name: 'adapter', trace: traceOf(reference, scenario) };
      const players = [reference, createNucleusKernel(), generousKernel(), adapter];
      await open(await writeScenarioPage(folder, { title: '</title><script>', scenario, players }));
      expect(await page.title()).toBe('</title><script> · TERMES replay');
      expect(await text('.first-difference')).toBe('trunks · count was: 1 first difference 0 0 ✕ 1 not shown');

      await page.click('button:text-is("generous")');
      expect(await text('.card:has(h3:text-is("Semaphores"))')).toBe('Semaphores trunks count 1');
      for (let step = 11; step > 7; step--) await page.keyboard.press('ArrowLeft');
      expect(await text('.caption')).toMatch(/^Step 7 of 11 <script> calls SF\$RCRW\(trunks, units 2, ticks 500\)/);
      expect(await text('.task-lane:has(.current .call) .lane-name b')).toBe('<script>');
      expect(await text('.taken-chart h4')).toBe('semaphore trunks');
      const waits = await texts('.chart-row.taken .event');
      expect(waits).toContain('SF$RCxW');
      expect(await texts('.row.touched .link')).toContain('<script> asks 2');
      expect(await text('.route')).toMatch(/Source lines run by nucleus .* SF\$RCRW semaphore\.asm/);
      expect(await page.getAttribute('.ring svg', 'aria-label')).toBe(
        '1 held, 2 filled and 5 free of 8; margins 2 and 5',
      );

      await page.keyboard.press('Home');
      await page.keyboard.press('ArrowLeft');
      expect(await text('.caption')).toMatch(/^Step 0 of 11 boot/);
      await page.click('th[data-step="3"] a');
      expect(page.url()).toMatch(/#step-3$/);
      await page.reload();
      expect(await texts('.chart-row.taken .event')).toEqual(['IT$SIGN']);
      await page.click('[aria-label^="Step forward"]');
      expect(await text('.caption')).toMatch(/^Step 4 of 11 An interrupt/);
      await page.keyboard.press('d');
      expect(await count('.first-difference')).toBe(1);
    });

    it('stays small with 255 tasks and a long scenario', async () => {
      const { system, steps } = busyScenario(255);
      const scenario = { system, steps: [...Array(600).fill({ op: 'tick' }), ...steps] };
      await open(await writeScenarioPage(folder, { title: 'long', scenario, players: [reference] }), '#step-601');
      expect(await text('.caption')).toMatch(/^Step 601 of 611/);
      await page.fill('input[type="range"]', '512');
      expect(await text('.caption')).toMatch(/^Step 512 of 611 tick → the clock is at 512/);
      expect(await count('.task-lane')).toBeLessThan(15);
      await page.click('[data-action="lanes"]');
      expect(await count('.task-lane')).toBe(255);
      expect(await count('.lanes thead th')).toBeLessThan(15);
      expect(await overflows(360)).toBe(false);
    });
  });
});
