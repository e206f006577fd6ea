// A lane per task over the steps in view. It is a table, so that a screen reader can walk it.

import type { TaskState } from '../../model/vocabulary/index.js';
import { type Content, classes, type Markup, markup } from '../page/markup.js';
import { SIGNS } from '../page/parts.js';
import { counted } from '../text/numbers.js';
import { DIFFERS, departsIn, departure, interruptCell, kernelRow, taskRows } from './lanes.js';
import type { Marks } from './marks.js';
import type { Moment } from './moments.js';

/** Beyond this many tasks, the lanes in which nothing happens are folded away. */
const FEW_TASKS = 12;

export interface TimelineView {
  readonly moments: readonly Moment[];
  readonly current: number;
  readonly faultAt: number | null;
  /** Whether the kernels differ anywhere in the scenario. */
  readonly differs: boolean;
  readonly allLanes: boolean;
  readonly marks: Marks;
  readonly linkTo: (step: number) => string;
}

export function renderTimeline(view: TimelineView): Markup {
  const { moments, marks } = view;
  const { tasks } = moments[view.current - moments[0].number].after;
  const all = [...tasks.keys()];
  const eventful = all.filter((index) => moments.some((moment) => isEventful(moment, index)));
  const foldable = tasks.length > FEW_TASKS && eventful.length < tasks.length;
  const lanes = foldable && !view.allLanes ? eventful : all;
  const interrupts = moments.map((moment) => interruptCell(moment, marks));
  const isMixed = tasks.some(({ priority }) => priority !== tasks[0].priority);
  const nameOf = ({ name, priority }: TaskState): Markup =>
    markup`<b>${name}</b>${isMixed && markup`<small>priority&nbsp;${priority}</small>`}`;
  const [first, ...others] = moments[0].kernels;
  const kernels = others.map(
    ({ name }, index) => hasLane(index + 1, moments) && lane('kernel', name, [kernelRow(index + 1, moments)], view),
  );
  return markup`<div class="lanes"><table aria-label="Timeline">
      <thead><tr><th scope="col" class="lane-name">step</th>${moments.map((moment) => heading(moment, view))}</tr></thead>
      ${interrupts.some(Boolean) && lane('interrupts', 'interrupts', [interrupts], view)}
      ${lanes.map((index) => lane('task', nameOf(tasks[index]), taskRows(index, moments, marks), view))}${kernels}
    </table></div>
    <div class="lane-notes">
      <ul class="legend"><li>In the ${first.name}:</li>${['running', 'ready', 'waiting', 'suspended'].map(
        (kind) => markup`<li><span class="bar ${kind} opens closes"></span>${kind}</li>`,
      )}<li><span aria-hidden="true">↩</span> a call returns</li>
      ${kernels.some(Boolean) && view.differs && markup`<li>${DIFFERS} another kernel differs</li>`}
      ${marks.loopFrom !== undefined && markup`<li>↻ these steps can repeat for ever</li>`}</ul>
      ${foldable && foldSwitch(tasks.length - eventful.length, view.allLanes)}
    </div>`;
}

/** An adapter always has one. A kernel that shows its state has one only where it has something to add. */
function hasLane(index: number, moments: readonly Moment[]): boolean {
  return moments.some((moment) => {
    const { observation, state, fault } = moment.kernels[index];
    return fault !== undefined || (observation && !state) || departsIn(moment, index) !== undefined;
  });
}

function isEventful({ before, after, changed, disputed, kernels }: Moment, index: number): boolean {
  const { name } = after.tasks[index];
  const touched = [...changed, ...disputed].some(([list, item]) => list === 'tasks' && item === index);
  const strays = kernels.slice(1).some((other) => departure(name, kernels[0], other));
  return touched || strays || before.running === name || after.running === name;
}

function foldSwitch(quiet: number, allLanes: boolean): Markup {
  const tasks = `${counted(quiet, 'task')} with no change in these steps`;
  return markup`<button type="button" data-action="lanes">${allLanes ? 'Hide' : 'Show'} ${tasks}</button>`;
}

function repeats({ number }: Moment, { marks }: TimelineView): boolean {
  return number > (marks.loopFrom ?? Number.POSITIVE_INFINITY);
}

function columnClasses(moment: Moment, view: TimelineView): string {
  const { number } = moment;
  return classes({
    current: number === view.current,
    difference: number === view.faultAt,
    loop: repeats(moment, view),
  });
}

function heading(moment: Moment, view: TimelineView): Markup {
  const { number } = moment;
  return markup`<th scope="col" class="${columnClasses(moment, view)}" data-step="${number}"
    aria-current="${number === view.current ? 'step' : 'false'}"><a href="${view.linkTo(number)}" tabindex="-1">${number || 'boot'}</a>
    ${number === view.faultAt && markup`<b class="fault-mark">${SIGNS.bad} fault</b>`}${repeats(moment, view) && markup`<span class="loop-mark">↻ loop</span>`}</th>`;
}

function lane(kind: string, name: Content, rows: readonly (readonly Content[])[], view: TimelineView): Markup {
  const title = markup`<th scope="rowgroup" rowspan="${rows.length}" class="lane-name">${name}</th>`;
  const cells = (row: readonly Content[]): Markup[] =>
    view.moments.map(
      (moment, column) =>
        markup`<td class="${columnClasses(moment, view)}" data-step="${moment.number}">${row[column]}</td>`,
    );
  return markup`<tbody class="${kind}-lane">${rows.map((row, index) => markup`<tr>${index === 0 && title}${cells(row)}</tr>`)}</tbody>`;
}
