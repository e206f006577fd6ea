// The kernels side by side: what each observed, then each part of the state that is disputed or has just changed.

import type { Observation } from '../../model/vocabulary/index.js';
import type { Path } from '../../properties/harness/playback/result.js';
import { type Content, type Markup, markup } from '../page/markup.js';
import { card, SIGNS } from '../page/parts.js';
import { counted } from '../text/numbers.js';
import { type KernelView, type Moment, valueAt } from './moments.js';
import { describePath, describeReturns, describeValue, NOTHING } from './words.js';

const MOST_STATE_ROWS = 12;
const MOST_LIST_ITEMS = 5;
/** A longer value that all kernels share is written once, across their columns. */
const COLUMN_CHARACTERS = 16;

interface Row {
  readonly label: string;
  /** What was there before the step. */
  readonly was?: string;
  /** Undefined for a kernel that does not show this. */
  readonly values: readonly (string | undefined)[];
}

const OBSERVED: Record<string, (observation: Observation) => string> = {
  running: ({ running }) => running ?? NOTHING,
  returns: ({ returns }) => describeReturns(returns),
  sign: ({ sign }) => sign ?? NOTHING,
  'line change': ({ line }) => line ?? NOTHING,
};

export function renderComparison(moment: Moment, isFirstDifference: boolean): Markup {
  const { kernels } = moment;
  const paths = statePaths(moment);
  const rows = [...observedRows(kernels), ...paths.slice(0, MOST_STATE_ROWS).map((path) => stateRow(moment, path))];
  const faulted = kernels.filter(({ fault }) => fault !== undefined);
  const first: unknown = isFirstDifference && (faulted[0] ?? rows.find((row) => outvoted(row).includes(true)));
  const unlisted = paths.length - MOST_STATE_ROWS;
  const grid = markup`<table class="plain comparison">
    <thead><tr><td></td>${kernels.map(({ name }) => markup`<th scope="col">${name}</th>`)}</tr></thead>
    <tbody>${faulted.map((kernel) => faultRow(kernel, kernels.length, kernel === first))}
    ${rows.map((row) => renderRow(row, row === first))}</tbody></table>`;
  return card(
    kernels.length > 1 ? 'Kernels side by side' : 'What the step did',
    markup`${grid}
      ${unlisted > 0 && markup`<p class="note">And ${counted(unlisted, 'more change')}.</p>`}`,
  );
}

function faultRow({ name, fault }: KernelView, columns: number, isFirst: boolean): Markup {
  return tableRow(name, markup`<td class="outvoted" colspan="${columns}">${SIGNS.bad} ${fault}</td>`, isFirst);
}

function observedRows(kernels: readonly KernelView[]): Row[] {
  return Object.entries(OBSERVED)
    .map(([label, read]) => ({ label, values: kernels.map(({ observation }) => observation && read(observation)) }))
    .filter(({ label, values }) =>
      values.some((value) => value !== undefined && (value !== NOTHING || label === 'running')),
    );
}

/** Parts on which the kernels differ come first, so that no limit hides them. The running task is shown elsewhere. */
function statePaths({ step, changed, disputed, kernels }: Moment): Path[] {
  const asObserved = kernels.every(({ state, observation }) => !state || state.running === observation?.running);
  const paths = [...disputed, ...changed, ...(step === null ? [['running']] : [])].filter(
    ([part]) => part !== 'running' || !asObserved,
  );
  return [...new Map(paths.map((path) => [path.join(), path])).values()];
}

function stateRow({ step, before, after, kernels }: Moment, path: Path): Row {
  const values = kernels.map(({ state }) => state && valueAt(state, path));
  const from = firstDisputedItem(values.filter(Array.isArray));
  const describe = (value: unknown): string => (Array.isArray(value) ? excerpt(value, from) : describeValue(value));
  return {
    label: describePath(after, path),
    was: step === null ? undefined : describe(valueAt(before, path)),
    values: kernels.map(({ state }, index) => state && describe(values[index])),
  };
}

function firstDisputedItem(lists: readonly (readonly unknown[])[]): number {
  const longest = Math.max(0, ...lists.map((list) => list.length));
  for (let index = 0; index < longest; index++) {
    if (new Set(lists.map((list) => describeValue(list[index]))).size > 1) return index;
  }
  return 0;
}

/** A long chain is cut down to the place where the kernels part. */
function excerpt(list: readonly unknown[], disputed: number): string {
  const start = disputed < MOST_LIST_ITEMS ? 0 : disputed - 2;
  const end = start + MOST_LIST_ITEMS;
  const shown = `${start > 0 ? '…, ' : ''}${describeValue(list.slice(start, end))}`;
  return start > 0 || end < list.length ? `${shown}${end < list.length ? ', …' : ''} (${list.length} long)` : shown;
}

/** As in a run, the value that most kernels give is taken to be right, and the earlier kernel settles a tie. */
function outvoted({ values }: Row): boolean[] {
  const votes = values.map((own) => (own === undefined ? 0 : values.filter((value) => value === own).length));
  const majority = values[votes.indexOf(Math.max(...votes))];
  return values.map((value) => value !== undefined && value !== majority);
}

function cellsOf(row: Row): Content {
  const [shared, ...others] = row.values;
  if (shared && shared.length > COLUMN_CHARACTERS && others.length > 0 && others.every((value) => value === shared)) {
    return markup`<td colspan="${row.values.length}"><span class="unseen">in all:</span> ${shared}</td>`;
  }
  const wrong = outvoted(row);
  return row.values.map((value, index) => {
    if (value === undefined) return markup`<td class="unseen">not shown</td>`;
    return wrong[index] ? markup`<td class="outvoted">${SIGNS.bad} ${value}</td>` : markup`<td>${value}</td>`;
  });
}

function renderRow(row: Row, isFirst: boolean): Markup {
  const was = row.was && markup`<small title="${row.was}">was: ${row.was}</small>`;
  return tableRow(markup`${row.label} ${was}`, cellsOf(row), isFirst);
}

function tableRow(label: Content, cells: Content, isFirst: boolean): Markup {
  return markup`<tr class="${isFirst && 'first-difference'}"><th scope="row">${label}
    ${isFirst && markup`<span class="flag">first difference</span>`}</th>${cells}</tr>`;
}
