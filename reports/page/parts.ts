// Small pieces that several sections of a page are made of.

import { describeScope, type Scope } from '../checks/findings.js';
import { compact, grouped } from '../text/numbers.js';
import { type Content, type Markup, markup } from './markup.js';

/** The first few items, and the rest behind a line that opens. */
export function folded(items: readonly Content[], shown: number): Markup {
  if (items.length <= shown + 1) return markup`${items}`;
  return markup`${items.slice(0, shown)}<details class="rest">
    <summary>${grouped(items.length - shown)} more</summary>${items.slice(shown)}</details>`;
}

export interface Column<Row> {
  readonly title: string;
  readonly cell: (row: Row) => Content;
  readonly numeric?: boolean;
}

/** The first column heads its rows. */
export function table<Row>(caption: string, columns: readonly Column<Row>[], rows: readonly Row[]): Markup {
  const kind = ({ numeric }: Column<Row>): string => (numeric ? 'number' : '');
  const [heading, ...others] = columns;
  const line = (row: Row): Markup =>
    markup`<tr><th scope="row">${heading.cell(row)}</th>${others.map(
      (column) => markup`<td class="${kind(column)}">${column.cell(row)}</td>`,
    )}</tr>`;
  return scrolling(
    caption,
    markup`<table class="plain">
      <thead><tr>${columns.map((column) => markup`<th scope="col" class="${kind(column)}">${column.title}</th>`)}</tr></thead>
      <tbody>${rows.map(line)}</tbody></table>`,
  );
}

/** What is too wide for the page scrolls by itself, and the keyboard can reach it to do so. */
export function scrolling(label: string, content: Content): Markup {
  return markup`<div class="scrolling" role="region" aria-label="${label}" tabindex="0">${content}</div>`;
}

export function card(title: Content, body: Content, kind: string = ''): Markup {
  return markup`<div class="card ${kind}"><h3>${title}</h3>${body}</div>`;
}

/** A long list of calls, as `--only` takes it, is given as their number. */
export function briefScope(scope: Scope): string {
  const bounds = scope.bounds.replace(/(?:\w+\$\w+,){5,}\w+\$\w+/, (calls) => `${calls.split(',').length} calls`);
  return describeScope({ ...scope, bounds });
}

export function replayCommand(command: string | undefined): Content {
  return (
    command &&
    markup`<div class="command"><pre>${command}</pre><button type="button" data-copy aria-live="polite">Copy replay command</button></div>`
  );
}

export function facts(entries: readonly (readonly [term: string, value: Content] | false | undefined)[]): Markup {
  return markup`<dl class="facts">${entries.map(
    (entry) => entry && markup`<div><dt>${entry[0]}</dt><dd>${entry[1]}</dd></div>`,
  )}</dl>`;
}

export type Tone = 'good' | 'bad' | 'missed';

/** Each tone has a sign of its own, so that none rests on colour. */
export const SIGNS: Record<Tone, string> = { good: '✓', bad: '✕', missed: '▲' };

export function badge(tone: Tone, text: Content): Markup {
  return markup`<span class="badge ${tone}"><span aria-hidden="true">${SIGNS[tone]}</span> ${text}</span>`;
}

export function coverageBadge(reached: number, total: number, what: string): Markup {
  return badge(reached === total ? 'good' : 'missed', `${grouped(reached)} of ${grouped(total)} ${what}`);
}

export function hitCount(hits: number): string {
  return hits === 0 ? `${SIGNS.missed} 0` : compact(hits);
}

/** A figure with a bar beside it, to set it against the largest of its column. */
export function barred(value: number, largest: number): Markup {
  const share = Math.round((100 * value) / Math.max(1, largest));
  return markup`${grouped(value)}<span class="measure-bar"><span style="width:${share}%"></span></span>`;
}

/** What a page opens with. */
export function verdictBanner(tone: Tone, headline: string, explanation: Content, details: Content): Markup {
  return markup`<div class="verdict ${tone}"><span class="sign" aria-hidden="true">${SIGNS[tone]}</span>
    <h1>${headline}</h1><p>${explanation}</p>${details}</div>`;
}
