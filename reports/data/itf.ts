// A scenario in Apalache's Informal Trace Format, which Quint's tools read. A state has the first kernel's abstract
// state, the step that led to it, and what every kernel observed.

import { formatStep, isTaskCall } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import { frameRange, type Moment, moments } from '../viewer/moments.js';

/** ITF repeats the whole state at each step, so of a long scenario only the end is written. */
const BYTE_BUDGET = 32_000_000;

type Value = string | boolean | readonly Value[] | { readonly [key: string]: Value };

export function renderItf(playback: Playback, description: string): string {
  const { first, last } = frameRange(playback);
  const [final] = moments(playback, last, last);
  const vars = variables(final);
  const fitting = Math.floor(BYTE_BUDGET / JSON.stringify(vars).length);
  const from = Math.max(first, Math.min(last - fitting + 1, playback.firstDifference ?? last));
  const states = Array.from(moments(playback, from, last), (moment, index) => ({
    '#meta': { index, step: moment.number },
    ...variables(moment),
  }));
  const meta = { format: 'ITF', source: 'termes', description, stateOf: playback.kernels[0].name, firstStep: from };
  return `${JSON.stringify({ '#meta': meta, vars: Object.keys(vars), states })}\n`;
}

function variables({ step, before, after, kernels }: Moment): Record<string, Value> {
  const isCall = step !== null && isTaskCall(step);
  return {
    step: step === null ? 'boot' : formatStep(step),
    caller: option(isCall ? before.running : null),
    observed: mapOf(kernels, ({ observation }) => ({
      running: option(observation?.running),
      returns: (observation?.returns ?? []).map(({ task, status, value }) => ({ task, status, value: text(value) })),
      sign: option(observation?.sign),
      line: option(observation?.line),
    })),
    faults: mapOf(
      kernels.filter(({ fault }) => fault !== undefined),
      ({ fault }) => String(fault),
    ),
    clock: integer(after.clock),
    cursor: integer(after.cursor),
    running: option(after.running),
    ready: { '#map': after.ready.map((chain, priority) => [integer(priority), chain]) },
    timers: after.timers,
    tasks: mapOf(after.tasks, ({ priority, suspended, wait, result }) => ({
      priority: integer(priority),
      suspended,
      wait: option(
        wait && {
          kind: wait.kind,
          object: option(wait.object),
          units: option(wait.units),
          deadline: option(wait.deadline),
        },
      ),
      result: option(result && { status: result.status, value: text(result.value) }),
    })),
    semaphores: mapOf(after.semaphores, ({ count, waiters }) => ({ count: integer(count), waiters })),
    mailboxes: mapOf(after.mailboxes, ({ segments, waiters }) => ({ segments, waiters })),
    exchanges: mapOf(after.exchanges, ({ name: _, connected, filled, held, ...rest }) => ({
      ...rest,
      connected: option(connected),
      filled: integer(filled),
      held: integer(held),
    })),
  };
}

function integer(value: number): Value {
  return { '#bigint': String(value) };
}

/** ITF has no null; this is how Quint writes its `Option`. */
function option(value: Value | number | null | undefined): Value {
  if (value === null || value === undefined) return { tag: 'None', value: { '#tup': [] } };
  return { tag: 'Some', value: typeof value === 'number' ? integer(value) : value };
}

/** A call's value is a name or a number, and a variable may have only one type. */
function text(value: string | number | undefined): Value {
  return option(value === undefined ? value : String(value));
}

function mapOf<Item extends { readonly name: string }>(items: readonly Item[], value: (item: Item) => Value): Value {
  return { '#map': items.map((item) => [item.name, value(item)]) };
}
