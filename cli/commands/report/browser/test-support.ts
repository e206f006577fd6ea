// One page of Chromium for the tests of a `describe`. A test fails if the page logs, throws or fetches anything.

import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { findChromium } from '../test-support.js';

export const CHROMIUM: string | undefined = findChromium();

const OFFLINE: string[] = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export class Tab {
  page!: Page;

  constructor() {
    const problems: string[] = [];
    let browser: Browser | undefined;
    beforeAll(async () => {
      browser = await (await import('playwright-core')).chromium.launch({ executablePath: CHROMIUM, args: OFFLINE });
      const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, hasTouch: true });
      await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
      page.on('console', (message) => problems.push(message.text()));
      page.on('pageerror', (error) => problems.push(error.message));
      page.on('request', (request) => request.isNavigationRequest() || problems.push(`fetched ${request.url()}`));
      this.page = page;
    });
    afterEach(() => expect(problems.splice(0)).toEqual([]));
    afterAll(() => browser?.close());
  }

  readonly text = async (selector: string): Promise<string> =>
    (await this.page.innerText(selector)).replace(/\s+/g, ' ').trim();

  readonly texts = async (selector: string): Promise<string[]> =>
    (await this.page.locator(selector).allTextContents()).map((text: string) => text.replace(/\s+/g, ' ').trim());

  readonly count = (selector: string): Promise<number> => this.page.locator(selector).count();

  /** It is loaded afresh even if only the hash is new. */
  readonly open = async (file: string, hash: string = ''): Promise<void> => {
    await this.page.goto('about:blank');
    await this.page.goto(pathToFileURL(file).href + hash);
  };

  readonly overflows = async (width: number): Promise<boolean> => {
    await this.page.setViewportSize({ width, height: 800 });
    return this.page.evaluate('document.documentElement.scrollWidth > innerWidth');
  };
}
