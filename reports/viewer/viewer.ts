// The viewer's behaviour. Only the steps in view are ever drawn, so a scenario's length costs nothing here.

import type { Playback } from '../../properties/harness/playback/result.js';
import { type Content, type Markup, markup } from '../page/markup.js';
import { grouped } from '../text/numbers.js';
import { renderComparison } from './comparison.js';
import type { Marks } from './marks.js';
import { frameRange, type Moment, moments } from './moments.js';
import { renderRoute } from './route.js';
import { renderState } from './state.js';
import { renderStrikes } from './strikes.js';
import { renderTimeline } from './timeline.js';
import { TransitionPanel } from './transitions.js';
import { chartsKey, describeMoment } from './words.js';

const COLUMN_PIXELS = 88;
/** A race has to fit the name of a source file into its column. */
const RACE_COLUMN_PIXELS = 130;
const CHARACTER_PIXELS = 7.3;

const KEYS: Record<string, string> = {
  ArrowLeft: 'back',
  ArrowRight: 'forward',
  Home: 'first',
  End: 'last',
  PageUp: 'pageBack',
  PageDown: 'pageForward',
  d: 'difference',
};

export class Viewer {
  private readonly range: { readonly first: number; readonly last: number };
  private readonly faultAt: number | null;
  private readonly transitions?: TransitionPanel;
  private current: number;
  private leftmost: number = 0;
  private allLanes: boolean = false;
  private shownKernel: number = 0;

  constructor(
    private readonly root: HTMLElement,
    private readonly playback: Playback,
    private readonly marks: Marks,
  ) {
    this.range = frameRange(playback);
    this.faultAt = playback.firstDifference ?? marks.faultAt ?? null;
    this.current = this.within(marks.start ?? this.faultAt ?? 0);
    root.innerHTML = this.frame().text;
    const charts = playback.reels[0].transitions && chartsFor(playback);
    if (charts) this.transitions = new TransitionPanel(this.part('.transitions'), charts);
    else this.part('.transitions').remove();
    root.addEventListener('click', (event) => this.click(event));
    root.addEventListener('input', (event) => this.goTo((event.target as HTMLInputElement).valueAsNumber));
    let width = root.clientWidth;
    new ResizeObserver(() => {
      if (width !== root.clientWidth) requestAnimationFrame(() => this.draw());
      width = root.clientWidth;
    }).observe(root);
    this.draw();
  }

  /** Keys that also scroll the page are taken only while the focus is in the viewer. */
  press(event: KeyboardEvent): void {
    const action = KEYS[event.key];
    if (action === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    const target = event.target as Element;
    const scroller = target.closest('.scrolling');
    if (scroller && (scroller.scrollWidth > scroller.clientWidth || !event.key.startsWith('Arrow'))) return;
    if (!this.root.contains(target) && !['back', 'forward', 'difference'].includes(action)) return;
    event.preventDefault();
    this.act(action);
  }

  /** A step's link goes into the address bar, and the page stays where it is. */
  private click(event: MouseEvent): void {
    const target = event.target as Element;
    const link = target.closest('a');
    if (link && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    if (link) {
      event.preventDefault();
      history.replaceState(null, '', link.hash);
    }
    const { action, step, kernel } = target.closest<HTMLElement>('[data-action], [data-step]')?.dataset ?? {};
    if (kernel !== undefined) this.shownKernel = Number(kernel);
    if (step !== undefined) this.goTo(Number(step));
    else if (action !== undefined) this.act(action);
  }

  private act(action: string): void {
    if (action === 'lanes') this.allLanes = !this.allLanes;
    const { current, range } = this;
    const targets: Record<string, number | null> = {
      back: current - 1,
      forward: current + 1,
      pageBack: current - this.columns(),
      pageForward: current + this.columns(),
      difference: this.faultAt,
      ...range,
    };
    this.goTo(targets[action] ?? current);
  }

  goTo(step: number): void {
    const focused = document.activeElement as HTMLElement;
    const hadFocus = this.root.contains(focused);
    this.current = this.within(step);
    this.draw();
    if (!hadFocus || focused.isConnected) return;
    // The button that was pressed has been drawn anew, and the keyboard must not lose its place.
    const { action, kernel } = focused.dataset;
    const twin = this.root.querySelector<HTMLElement>(
      kernel ? `[data-kernel="${kernel}"]` : `[data-action="${action}"]`,
    );
    (twin ?? this.root).focus({ preventScroll: true });
  }

  private linkTo(step: number): string {
    return `#${this.root.dataset.playback?.replace(/playback$/, '')}step-${step}`;
  }

  private within(step: number): number {
    return Math.max(this.range.first, Math.min(this.range.last, step));
  }

  private columns(): number {
    const column = this.marks.race ? RACE_COLUMN_PIXELS : COLUMN_PIXELS;
    return Math.max(2, Math.floor((this.part('.timeline').clientWidth - this.nameWidth()) / column));
  }

  /** Names that need more than a third of the width wrap. */
  private nameWidth(): number {
    const longest = Math.max(8, ...this.playback.system.tasks.map(({ name }) => name.length));
    return Math.min((longest + 3) * CHARACTER_PIXELS, this.root.clientWidth / 3);
  }

  private frame(): Markup {
    const { first, last } = this.range;
    const { length, firstDifference } = this.playback;
    const button = (action: string, label: string, sign: string): Markup =>
      markup`<button type="button" data-action="${action}" aria-label="${label}" title="${label}">${sign}</button>`;
    return markup`<div class="controls">
        <div class="buttons">${button('first', 'First step (Home)', '⇤')}${button('back', 'Step back (←)', '←')}
          ${button('forward', 'Step forward (→)', '→')}${button('last', 'Last step (End)', '⇥')}</div>
        <input type="range" aria-label="Step" min="${first}" max="${last}">
        ${this.faultAt !== null && markup`<button type="button" data-action="difference">${firstDifference === null ? 'The fault' : 'First difference'} <kbd>d</kbd></button>`}
      </div>
      ${(first > 0 || last < length) && markup`<p class="note">Steps ${grouped(first)} to ${grouped(last)} of ${grouped(length)} are kept here.</p>`}
      <div class="step-line"><p class="caption" aria-live="polite"></p><a class="step-link">Link to this step</a></div>
      <div class="panels"><div class="stack"><div class="timeline"></div><div class="stack step"></div></div>
      <div class="stack"><div class="card transitions"></div><div class="stack state"></div></div></div>`;
  }

  private draw(): void {
    const { playback, current, allLanes, faultAt, marks } = this;
    const shown = [...moments(playback, ...this.stepsInView())];
    const moment = shown[current - this.leftmost];
    const scrolled = this.root.querySelector('.lanes')?.scrollTop ?? 0;
    this.root.style.setProperty('--name-width', `${this.nameWidth()}px`);
    this.fill('.caption', this.caption(moment));
    this.fill(
      '.timeline',
      renderTimeline({
        moments: shown,
        current,
        allLanes,
        faultAt,
        differs: playback.firstDifference !== null,
        marks,
        linkTo: (step) => this.linkTo(step),
      }),
    );
    this.fill('.step', this.stepPanels(moment));
    this.fill('.state', this.statePanels(moment));
    this.transitions?.show(moment.taken ?? [], marks);
    this.part('.step-link').setAttribute('href', this.linkTo(current));
    this.part('.lanes').scrollTop = scrolled;
    this.part<HTMLInputElement>('input').valueAsNumber = current;
  }

  /** The view moves only when the current step nears its edge. */
  private stepsInView(): [number, number] {
    const columns = this.columns();
    const lead = columns > 3 ? 1 : 0;
    const wanted = Math.min(Math.max(this.leftmost, this.current + lead - columns + 1), this.current - lead);
    this.leftmost = this.within(Math.min(wanted, this.range.last - columns + 1));
    return [this.leftmost, this.within(this.leftmost + columns - 1)];
  }

  private caption(moment: Moment): Markup {
    const { actor, action, outcome } = describeMoment(moment);
    return markup`<b>Step ${grouped(moment.number)} of ${grouped(this.playback.length)}</b>
      <span>${actor} <code>${action}</code> </span><span class="outcome">→ ${outcome}</span>`;
  }

  private stepPanels(moment: Moment): Markup {
    const { lines, firstDifference, serialOrder } = this.playback;
    const { race } = this.marks;
    return markup`${race?.step === moment.number && renderStrikes(race.strikes, serialOrder)}
      ${renderComparison(moment, moment.number === firstDifference)}
      ${moment.kernels.map(({ name, route }) => route && renderRoute(name, route, lines))}`;
  }

  private statePanels(moment: Moment): Markup {
    const { system } = this.playback;
    const chosen = moment.kernels[this.shownKernel].state ? this.shownKernel : 0;
    const state = moment.kernels[chosen].state ?? moment.after;
    const choices = moment.kernels.flatMap(({ name, state: own }, index) =>
      own
        ? [
            markup`<button type="button" data-action="show" data-kernel="${index}" aria-pressed="${String(index === chosen)}">${name}</button>`,
          ]
        : [],
    );
    return markup`<div class="state-heading"><h3>State after the step</h3>
        ${choices.length > 1 && markup`<div class="buttons" role="group" aria-label="Whose state">${choices}</div>`}</div>
        ${renderState({ system, state, touched: [...moment.changed, ...moment.disputed] })}`;
  }

  private fill(selector: string, content: Content): void {
    this.part(selector).innerHTML = markup`${content}`.text;
  }

  private part<Part extends HTMLElement>(selector: string): Part {
    return this.root.querySelector(selector) as Part;
  }
}

/** The scenarios behind the transitions of a report bring no charts of their own, and use those that they stand behind. */
function chartsFor({ system }: Playback): ParentNode | null {
  const templates = [...document.querySelectorAll<HTMLTemplateElement>('template[data-charts]')];
  const own = templates.find(({ dataset }) => dataset.charts === chartsKey(system));
  return own?.content ?? document.querySelector('.machines:has([data-opens])');
}
