// The transitions that the model took in a step: listed in order, and marked in a copy of the page's own statecharts.

import type { Taken } from '../../properties/harness/playback/result.js';
import { classes, type Markup, markup } from '../page/markup.js';
import { counted, grouped } from '../text/numbers.js';
import type { Marks } from './marks.js';
import { addZoom } from './zoom.js';

/** These take part in nearly every step, so another machine says more about it. */
const ROUTINE = /^(scheduler|clock)\b/;

/** A wide chart opens at this scale around the transition, unless its frame is so narrow that little would be seen. */
const LEGIBLE_SCALE = 0.85;
const LEAST_ROOM = 400;

export class TransitionPanel {
  private readonly rows: ReadonlyMap<string, SVGElement>;
  private readonly frame: HTMLElement;
  private readonly suggestZoom: (zoom: number) => void;
  private taken: readonly Taken[] = [];

  constructor(
    private readonly root: HTMLElement,
    charts: ParentNode,
  ) {
    const rows = charts.querySelectorAll<SVGElement>('[data-transition]');
    this.rows = new Map([...rows].map((row) => [row.dataset.transition as string, row]));
    root.innerHTML = markup`<h3>Transitions that the model takes <small></small></h3><ol class="taken"></ol>
      <div class="taken-chart"><h4></h4><div class="scrolling chart-frame" role="region" tabindex="0"
        aria-label="Statechart; + and - zoom"></div></div>`.text;
    this.frame = this.part('.chart-frame');
    this.suggestZoom = addZoom(this.frame);
    root.addEventListener('click', ({ target }) => {
      const place = (target as Element).closest<HTMLElement>('[data-taken]')?.dataset.taken;
      if (place !== undefined) this.pick(Number(place));
    });
  }

  show(taken: readonly Taken[], { rule, transition }: Marks): void {
    this.taken = taken;
    const carries = ([id]: Taken): boolean =>
      this.rows
        .get(id)
        ?.dataset.rules?.split(' ')
        .includes(rule ?? ' ') ?? false;
    const items = taken.map((each, place) => this.item(each, place, carries(each) && rule));
    this.part('small').textContent = taken.length === 0 ? 'none in this step' : `${taken.length}, in order`;
    this.part('.taken').innerHTML = markup`${items}`.text;
    this.part('.taken-chart').hidden = taken.length === 0;
    const telling = [
      taken.findIndex(([id]) => id === transition),
      taken.findIndex(carries),
      taken.findIndex(([id]) => !ROUTINE.test(id)),
    ];
    if (taken.length > 0) this.pick(telling.find((place) => place >= 0) ?? 0);
  }

  private item([id, object, times = 1]: Taken, place: number, rule: string | false | undefined): Markup {
    const [, source, trigger] = /^([^:]*): (.*)$/s.exec(id) ?? ['', id, ''];
    const target = this.rows.get(id)?.dataset.target;
    const path = source.split('.');
    return markup`<li><button type="button" data-taken="${place}" class="${classes({ suspect: Boolean(rule) })}" title="${id}">
      <span class="place">${place + 1}</span><b>${object || path[0]}</b>
      <span><code>${trigger}</code> ${target && `${path.at(-1)} → ${target.split('.').at(-1)}`}
      ${times > 1 && markup`<small>${counted(times, 'time')}</small>`}
      ${rule && markup`<em>the likeliest broken rule: ${rule}</em>`}</span></button></li>`;
  }

  /** Draws the chart that holds this transition, with all that the same object did in it. */
  private pick(picked: number): void {
    const [id, object] = this.taken[picked];
    const list = this.part('.taken');
    const buttons = [...list.querySelectorAll('button')];
    for (const [place, button] of buttons.entries()) button.setAttribute('aria-pressed', String(place === picked));
    if (!isSeenIn(list, buttons[picked])) centre(list, buttons[picked]);
    const source = this.rows.get(id)?.closest<HTMLElement>('.chart-frame');
    const [machine, region] = (source?.dataset.state ?? '').split('.');
    this.part('h4').textContent = `${machine} ${object}${region ? `: ${region}` : ''}`;
    this.frame.innerHTML = source?.innerHTML ?? '';
    const width = source?.style.getPropertyValue('--width') ?? '';
    this.frame.style.setProperty('--width', width);
    const room = this.frame.clientWidth;
    const legible = (LEGIBLE_SCALE * Number(width)) / room;
    this.suggestZoom(room >= LEAST_ROOM && legible > 1.1 ? legible : 1);
    clearCounts(this.frame);
    for (const [place, [other, owner]] of this.taken.entries()) {
      if (owner === object) this.mark(other, place + 1);
    }
    const row = this.find('transition', id);
    row?.classList.add('picked');
    if (row) centre(this.frame, row);
  }

  private mark(id: string, number: number): void {
    const row = this.find('transition', id);
    if (!row) return;
    const label = row.querySelector('.hits') as Element;
    if (!label.textContent) label.textContent = grouped(number);
    else if (!label.textContent.endsWith('…')) label.textContent += label.textContent.length < 3 ? `,${number}` : '…';
    const { target } = row.dataset;
    const source = id.slice(0, id.indexOf(':'));
    const parts = [row, this.find('arrow', `${source} ${target}`), this.find('state', target ?? source)];
    for (const part of parts) part?.classList.add('taken');
  }

  private find(kind: 'transition' | 'state' | 'arrow', id: string): SVGElement | null {
    return this.frame.querySelector<SVGElement>(`[data-${kind}="${CSS.escape(id)}"]`);
  }

  private part(selector: string): HTMLElement {
    return this.root.querySelector(selector) as HTMLElement;
  }
}

/** The copy is about one step, and not about a run's coverage. */
function clearCounts(chart: Element): void {
  for (const count of chart.querySelectorAll('.hits')) count.textContent = '';
  for (const title of chart.querySelectorAll('title')) title.remove();
  for (const missed of chart.querySelectorAll('.missed')) missed.classList.remove('missed');
  for (const row of chart.querySelectorAll('[data-opens]')) {
    for (const name of ['data-opens', 'role', 'tabindex']) row.removeAttribute(name);
  }
}

function isSeenIn(frame: Element, part: Element): boolean {
  const [outer, inner] = [frame, part].map((element) => element.getBoundingClientRect());
  return inner.top >= outer.top && inner.bottom <= outer.bottom;
}

/** Scrolls the frame alone, where `scrollIntoView` would move the page too. */
function centre(frame: Element, part: Element): void {
  const [outer, inner] = [frame, part].map((element) => element.getBoundingClientRect());
  frame.scrollBy(
    inner.left - outer.left - Math.max(0, outer.width - inner.width) / 2,
    inner.top - outer.top - (outer.height - inner.height) / 2,
  );
}
