// The shell of every page: one file that carries its own style, script and data, and may load nothing else.

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { Playback } from '../../properties/harness/playback/result.js';
import type { Marks } from '../viewer/marks.js';
import type { Assets } from './bundle.js';
import { type Content, dataBlock, Markup, markup } from './markup.js';

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly lead?: Content;
  readonly body: Content;
  /** It is left out of the links at the top. */
  readonly unlisted?: boolean;
}

export interface Page {
  readonly title: string;
  readonly top: Content;
  readonly sections: readonly Section[];
  readonly footer: Content;
  /** What the script draws from. */
  readonly templates: Content;
}

export async function renderPage({ title, top, sections, footer, templates }: Page): Promise<string> {
  const assets = await loadAssets();
  const [script, style] = [new Markup(assets.script), new Markup(assets.style)];
  const hash = createHash('sha256').update(script.text).digest('base64');
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${hash}'`;
  const links = sections
    .filter(({ unlisted }) => !unlisted)
    .map(({ id, title: name }) => markup`<a href="#${id}">${name}</a>`);
  return markup`<!doctype html>
    <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="${policy}"><link rel="icon" href="data:,">
    <title>${title}</title><style>${style}</style></head>
    <body><header class="masthead"><a class="brand" href="#top">TERMES<span>verify</span></a>
    ${links.length > 1 && markup`<nav aria-label="Sections">${links}</nav>`}</header>
    <main id="top">${top}${sections.map(renderSection)}</main>
    <footer>${footer}</footer>${templates}
    <dialog aria-labelledby="dialog-title"><header><h2 id="dialog-title"></h2>
    <form method="dialog"><button>Close <kbd>Esc</kbd></button></form></header><div class="dialog-body"></div></dialog>
    <script>${script}</script></body></html>
  `.text;
}

function renderSection({ id, title, lead, body }: Section): Markup {
  return markup`<section id="${id}" aria-labelledby="${id}-title"><h2 id="${id}-title">${title}</h2>
    ${lead && markup`<p class="lead">${lead}</p>`}${body}</section>`;
}

/** A viewer that the page's script fills in. Its id ends in `playback`, for which the links to its steps have `step-N`. */
export function viewer(id: string, playback: Playback, marks: Marks = {}): Markup {
  return markup`<div class="viewer" tabindex="0" role="group" aria-label="Scenario viewer; the arrow keys step"
    data-playback="${id}"><noscript>Stepping through the scenario needs JavaScript.</noscript></div>
    ${dataBlock(id, { playback, marks })}`;
}

async function loadAssets(): Promise<Assets> {
  if (import.meta.url.endsWith('.ts')) return (await import('./bundle.js')).bundleAssets();
  return JSON.parse(readFileSync(new URL('./assets.json', import.meta.url), 'utf8'));
}
