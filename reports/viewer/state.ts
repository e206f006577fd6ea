// One kernel's state after a step: the scheduler's chains, and each object's counters and queues.

import type { ExchangeState, KernelState, System } from '../../model/vocabulary/index.js';
import type { Path } from '../../properties/harness/playback/result.js';
import { type Content, classes, type Markup, markup } from '../page/markup.js';
import { card, folded } from '../page/parts.js';
import { renderRing } from './ring.js';
import { NOTHING } from './words.js';

const MOST_LINKS = 6;
const MOST_ROWS = 8;
const MOST_RINGS = 3;
const TABLE_ROWS_SHOWN = 8;

export interface StateView {
  readonly system: System;
  readonly state: KernelState;
  /** The parts to draw the eye to. */
  readonly touched: readonly Path[];
}

export function renderState(view: StateView): Markup {
  const { semaphores, mailboxes, exchanges } = view.state;
  const semaphoreRows = objects(view, 'semaphores', (index) => {
    const { count, waiters } = semaphores[index];
    return markup`<div class="chain">count <b>${count}</b></div>${waiting(waiters, view.state)}`;
  });
  const mailboxRows = objects(view, 'mailboxes', (index) => {
    const { segments, waiters } = mailboxes[index];
    const holdsSegments = segments.length > 0 || waiters.length === 0;
    return markup`${holdsSegments && chain(segments, 'holds')}${waiting(waiters, view.state)}`;
  });
  const rings = touchedFirst(view, 'exchanges', MOST_RINGS).map((index) => exchangeCard(view, exchanges[index], index));
  return markup`${card('Scheduler', scheduler(view))}
    ${semaphores.length > 0 && card('Semaphores', semaphoreRows)}
    ${mailboxes.length > 0 && card('Mailboxes', mailboxRows)}${folded(rings, MOST_RINGS)}`;
}

function scheduler(view: StateView): Markup {
  const { system, state } = view;
  const occupied = [...state.ready.keys()].filter((priority) => state.ready[priority].length > 0);
  const ready = touchedFirst(view, 'ready', MOST_ROWS, occupied).map((priority) =>
    row(`ready ${priority}`, chain(state.ready[priority]), isTouched(view, 'ready', priority)),
  );
  const tasks = new Map(state.tasks.map((task) => [task.name, task]));
  const timers = state.timers.map((name) => markup`${name} <small>at ${tasks.get(name)?.wait?.deadline}</small>`);
  const suspended = state.tasks.filter((task) => task.suspended).map(({ name }) => name);
  return markup`${row('clock', markup`<b>${state.clock}</b>`, isTouched(view, 'clock'))}
    ${row('table', tableAround(system.table, state.cursor), isTouched(view, 'cursor'))}
    ${row('running', chain(state.running === null ? [] : [state.running]), isTouched(view, 'running'))}
    ${ready.length === 0 ? row('ready', NOTHING, false) : folded(ready, MOST_ROWS)}
    ${row('time chains', chain(timers), isTouched(view, 'timers'))}
    ${suspended.length > 0 && row('suspended', chain(suspended), false)}`;
}

function tableAround(table: readonly number[], cursor: number): Markup {
  const start = Math.max(0, Math.min(cursor - 2, table.length - TABLE_ROWS_SHOWN));
  const cells = table.slice(start, start + TABLE_ROWS_SHOWN).map((priority, offset) => {
    return start + offset === cursor ? markup`<mark>${priority}</mark>` : markup`<span>${priority}</span>`;
  });
  return markup`<div class="chain"><div class="table-rows">${start > 0 && '…'}${cells}
    ${start + TABLE_ROWS_SHOWN < table.length && '…'}</div><small>next: row ${cursor}</small></div>`;
}

function objects(view: StateView, list: 'semaphores' | 'mailboxes', body: (index: number) => Content): Markup {
  const rows = touchedFirst(view, list, MOST_ROWS).map((index) =>
    row(view.state[list][index].name, body(index), isTouched(view, list, index)),
  );
  return folded(rows, MOST_ROWS);
}

/** Indexes in the order declared, unless folding might hide the object that the step was about. */
function touchedFirst(
  view: StateView,
  list: 'ready' | 'semaphores' | 'mailboxes' | 'exchanges',
  shown: number,
  indexes: number[] = [...view.state[list].keys()],
): number[] {
  if (indexes.length <= shown + 1) return indexes;
  return indexes.sort((a, b) => Number(isTouched(view, list, b)) - Number(isTouched(view, list, a)));
}

function exchangeCard(view: StateView, exchange: ExchangeState, index: number): Markup {
  const field = (name: keyof ExchangeState, value: Content): Markup =>
    row(name, value, isTouched(view, 'exchanges', index, name));
  return card(
    markup`Exchange <code>${exchange.name}</code>`,
    markup`<div class="exchange">${renderRing(view.system.exchanges[index], exchange)}<div>
      ${field('line', markup`<b>${exchange.line}</b>`)}${field('gate', exchange.gate ? 'set' : 'cleared')}
      ${field('flow', exchange.flow)}${field('connected', chain(exchange.connected === null ? [] : [exchange.connected]))}
      ${exchange.waiters.length > 0 && field('waiters', chain(exchange.waiters))}</div></div>`,
  );
}

function waiting(waiters: readonly string[], state: KernelState): Content {
  if (waiters.length === 0) return false;
  const units = new Map(state.tasks.map(({ name, wait }) => [name, wait?.units]));
  const links = waiters.map((name) =>
    units.get(name) ? markup`${name} <small>asks ${units.get(name)}</small>` : name,
  );
  return chain(links, 'waiting');
}

function chain(links: readonly Content[], label?: string): Markup {
  const linked = links.map((link) => markup`<span class="link">${link}</span>`);
  return markup`<div class="chain">${label} ${links.length === 0 ? NOTHING : folded(linked, MOST_LINKS)}</div>`;
}

function row(label: string, value: Content, touched: boolean): Markup {
  return markup`<div class="row ${classes({ touched })}"><span class="row-label">${label}</span><div>${value}</div></div>`;
}

function isTouched({ touched }: StateView, ...prefix: Path): boolean {
  return touched.some((path) => prefix.every((key, depth) => path[depth] === key));
}
