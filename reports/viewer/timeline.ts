// A lane per task over the steps in view. It is a table, so that a screen reader can walk it.

import { type ArgumentName, CALLS, type Step, type StepFields, type TaskState } from '../../model/vocabulary/index.js';
import { classes, type Markup, markup } from '../page/markup.js';
import { SIGNS } from '../page/parts.js';
import { counted } from '../text/numbers.js';
import type { Moment } from './moments.js';
import { describeResult, describeWaitInFull } from './words.js';

/** Beyond this many tasks, the lanes in which nothing happens are folded away. */
const FEW_TASKS = 12;

export interface TimelineView {
  readonly moments: readonly Moment[];
  readonly current: number;
  readonly firstDifference: number | null;
  readonly allLanes: boolean;
}

interface Stretch {
  readonly kind: 'running' | 'ready' | 'waiting' | 'suspended';
  readonly label: string;
  readonly detail: string;
}

export function renderTimeline(view: TimelineView): Markup {
  const { tasks } = view.moments[0].after;
  const all = [...tasks.keys()];
  const eventful = all.filter((index) => view.moments.some((moment) => isEventful(moment, index)));
  const foldable = tasks.length > FEW_TASKS && eventful.length < tasks.length;
  const lanes = foldable && !view.allLanes ? eventful : all;
  return markup`<div class="lanes"><table aria-label="Timeline">
      <thead><tr><th scope="col" class="lane-name">task</th>${view.moments.map((moment) => heading(moment, view))}</tr></thead>
      <tbody>${lanes.map((index) => lane(index, view))}</tbody>
    </table></div>
    <div class="lane-notes">
      <ul class="legend">${['running', 'ready', 'waiting', 'suspended'].map(
        (kind) => markup`<li><span class="bar ${kind} opens closes"></span>${kind}</li>`,
      )}<li><span aria-hidden="true">↩</span> a call returns</li></ul>
      ${foldable && foldSwitch(tasks.length - eventful.length, view.allLanes)}
    </div>`;
}

function isEventful({ before, after, changed, disputed }: Moment, index: number): boolean {
  const { name } = after.tasks[index];
  const touched = [...changed, ...disputed].some(([list, item]) => list === 'tasks' && item === index);
  return touched || before.running === name || after.running === name;
}

function foldSwitch(quiet: number, allLanes: boolean): Markup {
  const tasks = `${counted(quiet, 'task')} with no change in these steps`;
  return markup`<button type="button" data-action="lanes">${allLanes ? 'Hide' : 'Show'} ${tasks}</button>`;
}

function columnClasses({ number }: Moment, view: TimelineView): string {
  return classes({ current: number === view.current, difference: number === view.firstDifference });
}

function heading(moment: Moment, view: TimelineView): Markup {
  const { number, step } = moment;
  const values = argumentsOf(step);
  return markup`<th scope="col" class="${columnClasses(moment, view)}" data-step="${number}" title="${values}"
    aria-current="${number === view.current ? 'step' : 'false'}">
    <span class="step-number">${number}${number === view.firstDifference && markup` <b role="img" aria-label="first difference">${SIGNS.bad}</b>`}</span>
    <span class="step-op">${step?.op ?? 'boot'}</span><span class="step-arguments">${values || '\u00a0'}</span></th>`;
}

function argumentsOf(step: Step | null): string {
  if (step === null) return '';
  if (step.op === 'tick') return (step.times ?? 1) === 1 ? '' : `× ${step.times}`;
  const fields: StepFields = step;
  return CALLS[step.op].args.map((name: ArgumentName) => fields[name]).join(', ');
}

function lane(index: number, view: TimelineView): Markup {
  const { name } = view.moments[0].after.tasks[index];
  const stretches = view.moments.map(({ after }) => stretchOf(after.tasks[index], after.running));
  const cells = view.moments.map((moment, column) => {
    const { kind, label, detail } = stretches[column];
    const opens = stretches[column - 1]?.detail !== detail;
    const closes = stretches[column + 1]?.detail !== detail;
    const returned = moment.kernels[0].observation?.returns.findLast(({ task }) => task === name);
    const text = returned ? `↩ ${describeResult(returned)}` : opens && label;
    return markup`<td class="${columnClasses(moment, view)}" data-step="${moment.number}" title="${name} ${detail}">
      <span class="bar ${kind} ${classes({ opens, closes })}">${text}</span></td>`;
  });
  return markup`<tr><th scope="row"  class="lane-name">${name}</th>${cells}</tr>`;
}

function stretchOf({ name, priority, suspended, wait }: TaskState, running: string | null): Stretch {
  if (name === running) return { kind: 'running', label: 'runs', detail: 'runs' };
  if (wait === null) {
    if (suspended) return { kind: 'suspended', label: 'suspended', detail: 'is suspended' };
    return { kind: 'ready', label: 'ready', detail: `is ready in class ${priority}` };
  }
  const label = wait.object === null ? 'sleeps' : `on ${wait.object}`;
  if (!suspended) return { kind: 'waiting', label, detail: describeWaitInFull(wait) };
  return { kind: 'suspended', label: `susp. ${label}`, detail: `is suspended and ${describeWaitInFull(wait)}` };
}
