// The page on the faults of each check, and what needs a finger or an older browser.

import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import { TORN_TAKE } from '../../../properties/checks/races/test-support.js';
import { parseScenario } from '../../../properties/harness/formats/index.js';
import { traceOf } from '../../../properties/harness/lockstep/trace.js';
import { scratchFolder, termes } from '../../test-support.js';
import { CHROMIUM, Tab } from './browser/test-support.js';
import { writeScenarioPage } from './scenario-page.js';
import { writeFailingRun } from './test-support.js';

describe.skipIf(!CHROMIUM)('in Chromium', { timeout: 300_000 }, () => {
  const tab = new Tab();
  const { text, texts, count, open, overflows } = tab;
  const firstSection = () => tab.page.getAttribute('main > section', 'id');
  const marked = () =>
    tab.page.locator('.viewer .chart-row.taken').evaluateAll((rows) => rows.map((row) => row.dataset.transition));

  async function reportOn(out: string, ...command: string[]) {
    expect((await termes([...command, '--workers', '1', '--out', out])).status).toBe(1);
    await termes(['report', '--runs', '5', '--out', out]);
    await open(join(out, 'index.html'));
  }

  async function openReplay(out: string) {
    const words = (await text('.command pre')).split(' ');
    const { status, stderr } = await termes([...words.slice(words.indexOf('replay')), '--html', '--out', out]);
    expect([status, stderr]).toEqual([1, '']);
    await open(join(out, 'replay.html'));
  }

  it('draws the interrupt of a race where it came, in the report and in the replay', async () => {
    const out = scratchFolder();
    mkdirSync(join(out, 'torn'));
    for (const [file, source] of Object.entries(TORN_TAKE)) writeFileSync(join(out, 'torn', file), source);
    const showsRace = async () => {
      expect(await text('.interrupts-lane .difference')).toMatch(/^↯ IT\$SIGN\(x1\) before interrupt\.asm:\d+$/);
      expect(await text('.task-lane .struck')).toBe('IT$TSNW x1 ↯ interrupted');
      expect(await text('.strikes')).toMatch(/MOV A,M .*↯ IT\$SIGN\(x1\) arrives .* MOV M,A/);
      expect(await text('.first-difference')).toMatch(/exchanges\.x1\.filled is \d+, and no serial order fits/);
      expect(await text('ol.taken')).toMatch(/IT\$SIGN/);
    };
    await reportOn(out, 'races', '--nucleus', join(out, 'torn'), '--seed', '1');
    expect(await firstSection()).toBe('races');
    await showsRace();
    await openReplay(out);
    await showsRace();
  });

  it.each([
    ['lock-order', 'th.difference'],
    ['retry', 'th.loop'],
    ['readers-writers', '.statement >> nth=0'],
  ])('leads with the fault of the design %s', async (design, mark) => {
    const out = scratchFolder();
    await reportOn(out, 'explore', `examples/designs/${design}.yaml`);
    expect([await firstSection(), await tab.page.isVisible(mark), await overflows(390)]).toEqual([
      'explore',
      true,
      false,
    ]);
    expect(await overflows(1280)).toBe(false);
    await openReplay(out);
    expect(await tab.page.isVisible(mark)).toBe(true);
  });

  it('marks transitions in the charts of other rules, and shows where an adapter went', async () => {
    const scenario = parseScenario({
      system: {
        rules: { preemption: true, tieBreak: 'free' },
        priorities: 2,
        tasks: [
          { name: 'high', priority: 0 },
          { name: 'low', priority: 1 },
        ],
        semaphores: [{ name: 's' }],
      },
      steps: [
        { op: 'SF$RCIW', semaphore: 's', units: 1 },
        { op: 'SF$SEND', semaphore: 's', units: 1 },
      ],
    });
    const trace = traceOf(createReferenceKernel(), scenario).with(1, {
      running: 'low',
      returns: [{ task: 'low', status: 'ok' }],
    });
    const players = [{ name: 'adapter', trace }];
    await open(await writeScenarioPage(scratchFolder(), { title: 'other rules', scenario, players }));
    expect(await texts('.departure')).toEqual(['≠ adapter: does not run', '≠ adapter: runs, ↩ ok', '≠ runs low']);
    const buttons = await tab.page.locator('ol.taken button').all();
    expect(buttons.length).toBeGreaterThan(4);
    for (const button of buttons) {
      await button.click();
      expect(await marked()).toContain(await button.getAttribute('title'));
    }
  });

  it('opens the playback that the first release kept', async () => {
    const out = scratchFolder();
    cpSync('compatibility/368d0ae/failed', out, { recursive: true });
    for (const name of ['verify', 'races']) unpack(join(out, `${name}.json`));
    await termes(['report', '--out', out]);
    await open(join(out, 'index.html'), '#counterexample-step-1');
    expect(await text('#counterexample .caption')).toMatch(/^Step 1 of/);
    expect(await text('#counterexample .comparison thead')).toBe('model adapter');
    expect(await count('#races .call.strike')).toBeGreaterThan(0);
  });

  it('opens a dialog from a link, zooms at a pinch, and copies without the clipboard interface', async () => {
    const { page } = tab;
    const file = await writeFailingRun(scratchFolder());
    await open(file, '#transition-20-step-0');
    expect(await text('dialog[open] .caption')).toMatch(/^Step 0 of/);
    await page.keyboard.press('Escape');

    await page.evaluate('window.own = navigator.clipboard; delete Navigator.prototype.clipboard');
    await page.evaluate('document.querySelector(".command pre").textContent = "by the older way"');
    await page.click('[data-copy]');
    expect(await page.evaluate('own.readText()')).toBe('by the older way');

    await overflows(390);
    const frame = page.locator('#machines .chart-frame').first();
    await frame.evaluate((element) => element.scrollIntoView({ block: 'center' }));
    const { x, y, width, height } = await frame.boundingBox();
    const session = await page.context().newCDPSession(page);
    const touch = (type: 'touchStart' | 'touchMove', apart: number) =>
      session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: [-1, 1].map((side, id) => ({ id, x: x + width / 2 + side * apart, y: y + height / 2 })),
      });
    await touch('touchStart', 30);
    for (const apart of [60, 90]) await touch('touchMove', apart);
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    expect(await frame.evaluate((element) => element.scrollWidth / element.clientWidth)).toBeGreaterThan(2.5);
    expect(await overflows(390)).toBe(false);
  });
});

function unpack(file: string) {
  writeFileSync(file, gunzipSync(readFileSync(`${file}.gz`)));
}
