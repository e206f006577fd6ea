// Passes that remove steps and put their effect into the system's initial state. For example, `SF$SEND(s, 2)` can go
// if `s` boots with a count that is higher by 2.

import {
  type ExchangeDeclaration,
  type KernelState,
  type MailboxDeclaration,
  type Scenario,
  type SemaphoreDeclaration,
  type Step,
  type System,
  type TaskDeclaration,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { clamp, wrap } from '../generation/edges.js';
import { type Span, spans } from '../generation/spans.js';
import { type Edit, historyOf, shiftLimit } from './edit.js';

/** The system, changed at boot as the state changed between the two moments. */
function absorb(system: System, from: KernelState, to: KernelState): System {
  const queuedAt = ({ mailboxes }: KernelState, index: number): readonly string[] => mailboxes[index].segments;
  const only = (some: KernelState, others: KernelState, index: number): string[] =>
    queuedAt(some, index).filter((segment: string) => !queuedAt(others, index).includes(segment));
  const moved = new Set(
    [...system.mailboxes.keys()].flatMap((index: number) => [...only(from, to, index), ...only(to, from, index)]),
  );
  const counter = ({ exchanges }: KernelState, index: number): number =>
    exchanges[index].filled + exchanges[index].held;
  return {
    ...system,
    clock: wrap(system.clock + to.clock - from.clock),
    tasks: system.tasks.map((task: TaskDeclaration, index: number) =>
      from.tasks[index].priority === to.tasks[index].priority ? task : { ...task, priority: to.tasks[index].priority },
    ),
    semaphores: system.semaphores.map(({ name, count }: SemaphoreDeclaration, index: number) => ({
      name,
      count: clamp(count + to.semaphores[index].count - from.semaphores[index].count, 0, WORD_MAX),
    })),
    mailboxes: system.mailboxes.map(({ name, segments }: MailboxDeclaration, index: number) => ({
      name,
      segments: [...segments.filter((segment: string) => !moved.has(segment)), ...only(to, from, index)],
    })),
    exchanges: system.exchanges.map((exchange: ExchangeDeclaration, index: number) => ({
      ...exchange,
      filled: clamp(exchange.filled + counter(to, index) - counter(from, index), 0, exchange.size),
    })),
  };
}

export function fold(scenario: Scenario, [start, end]: Span): Scenario {
  const states = historyOf(scenario);
  const elapsed = states[end].clock - states[start].clock;
  const earlier = scenario.steps.slice(0, start).map((step: Step) => shiftLimit(step, elapsed));
  return {
    system: absorb(scenario.system, states[start], states[end]),
    steps: [...earlier, ...scenario.steps.slice(end)],
  };
}

export function* foldSpans(scenario: Scenario): Generator<Edit> {
  for (const span of spans(scenario.steps.length)) yield (): Scenario => fold(scenario, span);
}

/** Boots as nearly as a system can in the state after a step: also the same task running and the same row next. */
function startAfter(scenario: Scenario, end: number): Scenario {
  const { system, steps } = fold(scenario, [0, end]);
  const { running, ready, cursor } = historyOf(scenario)[end];
  const order = new Set([running ?? [], ...ready, system.tasks.map(({ name }: TaskDeclaration) => name)].flat());
  const tasks = [...order].map((name: string) => findNamed(system.tasks, name));
  const table = system.table.map(
    (_: number, row: number) => system.table.at(((row + cursor) % system.table.length) - 1) as number,
  );
  return { system: { ...system, tasks, table }, steps };
}

export function* startLater(scenario: Scenario): Generator<Edit> {
  const { length } = scenario.steps;
  for (let kept = 1; kept < length; kept += Math.ceil(kept / 8))
    yield (): Scenario => startAfter(scenario, length - kept);
  for (let end = Math.min(4, length - 1); end > 0; end--) yield (): Scenario => startAfter(scenario, end);
}
