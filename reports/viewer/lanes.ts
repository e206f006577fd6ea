// The cells of the timeline: what a task, the interrupts and each other kernel do in a step.

import { isTaskCall, labelledStep, type Step, type TaskState } from '../../model/vocabulary/index.js';
import { type Content, classes, type Markup, markup } from '../page/markup.js';
import type { Marks } from './marks.js';
import type { KernelView, Moment } from './moments.js';
import { STRIKE } from './strikes.js';
import { describeResult, describeWaitInFull } from './words.js';

export const DIFFERS: string = '≠';

const MOST_STATEMENTS = 4;

interface Stretch {
  readonly kind: 'running' | 'ready' | 'waiting' | 'suspended';
  readonly label: string;
  readonly detail: string;
}

/** A column reads downwards: the call, the state that it leaves, and what follows. Each is a row, so that bars line up. */
export function taskRows(index: number, moments: readonly Moment[], { statements = [], race }: Marks): Content[][] {
  const { name } = moments[0].after.tasks[index];
  const stretches = moments.map(({ after }) => stretchOf(after.tasks[index], after.running));
  const calls = moments.map(
    ({ number, step, before }) =>
      step && isTaskCall(step) && before.running === name && call(step, race?.step === number),
  );
  const bars = moments.map(({ kernels }, column) => {
    const { kind, label, detail } = stretches[column];
    const opens = stretches[column - 1]?.detail !== detail;
    const closes = stretches[column + 1]?.detail !== detail;
    const result = resultFor(name, kernels[0]);
    const text = result ?? (opens && label);
    return markup`<span class="bar ${kind} ${classes({ opens, closes })}" title="${name} ${detail} ${result}">${text}</span>`;
  });
  const following = moments.map(({ number, kernels: [first, ...others] }) => {
    const own = statements.filter(({ after, task }) => after === number && task === name).map(({ text }) => text);
    const shown = own.length > MOST_STATEMENTS ? ['…', ...own.slice(1 - MOST_STATEMENTS)] : own;
    const notes = [
      ...others.map((other) => departure(name, first, other)).filter(Boolean),
      ...shown.map((text) => markup`<span class="statement">${text}</span>`),
    ];
    return notes.length > 0 && notes;
  });
  return [calls, bars, following].filter((row) => row.some(Boolean));
}

/** What no task does: ticks, signals and sends by interrupts, and a call for which no task is there. */
export function interruptCell({ number, step, before }: Moment, { race }: Marks): Content {
  const own = step && (!isTaskCall(step) || before.running === null) && call(step, race?.step === number);
  const strikes = (race?.step === number ? race.strikes : []).map(
    ({ interrupt, place }) => markup`<span class="call strike"><b>${STRIKE} ${interrupt}</b> ${place}</span>`,
  );
  return (own || strikes.length > 0) && [own, strikes];
}

/** Whom one kernel runs after each step. */
export function kernelRow(index: number, moments: readonly Moment[]): Content[] {
  return moments.map((moment) => {
    const { observation, state, fault } = moment.kernels[index];
    if (fault !== undefined) return markup`<span class="departure" title="${fault}">${DIFFERS} fails here</span>`;
    const running = (observation ?? state)?.running;
    if (running === undefined) return false;
    const text = running === null ? 'idles' : `runs ${running}`;
    const part = departsIn(moment, index);
    if (part === undefined) return markup`<span class="agrees" title="${text}">${text}</span>`;
    return markup`<span class="departure">${DIFFERS} ${part === 'running' ? text : `${text}; other ${part}`}</span>`;
  });
}

/** The first thing in which a kernel is unlike the first kernel. */
export function departsIn({ kernels, departed }: Moment, index: number): string | undefined {
  const [expected, seen] = [kernels[0].observation, kernels[index].observation];
  const names = { running: 'running', returns: 'results', sign: 'sign', line: 'line' } as const;
  const keys = Object.keys(names) as (keyof typeof names)[];
  const key = expected && seen && keys.find((each) => JSON.stringify(expected[each]) !== JSON.stringify(seen[each]));
  return key ? names[key] : departed[index] ? 'state' : undefined;
}

/** What another kernel does with a task, if that is not what the first does. */
export function departure(task: string, first: KernelView, other: KernelView): Markup | undefined {
  if (!first.observation || !other.observation) return undefined;
  const [expected, seen] = [first, other].map((kernel) => ({
    runs: kernel.observation?.running === task,
    result: resultFor(task, kernel),
  }));
  const words = [
    seen.runs !== expected.runs && (seen.runs ? 'runs' : 'does not run'),
    seen.result !== expected.result && (seen.result ?? (seen.runs === expected.runs && 'no return')),
  ].filter(Boolean);
  return words.length > 0
    ? markup`<span class="departure">${DIFFERS} ${other.name}: ${words.join(', ')}</span>`
    : undefined;
}

function resultFor(name: string, { observation }: KernelView): string | undefined {
  const results = observation?.returns.filter(({ task }) => task === name).map(describeResult) ?? [];
  return results.length > 0 ? `↩ ${results.join(', ')}` : undefined;
}

function call(step: Step, struck: boolean): Markup {
  const values = labelledStep(step)
    .slice(step.op.length)
    .replace(/^\((.*)\)/s, '$1')
    .replace(/(?<=[a-z]) (?=\d)/g, '\u00a0');
  return markup`<span class="call ${classes({ struck })}"><b class="step-op">${step.op}</b> ${values}
    ${struck && markup`<i>${STRIKE} interrupted</i>`}</span>`;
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
