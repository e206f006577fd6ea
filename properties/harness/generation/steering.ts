// Helpers that add steps to reach a goal, such as a given task running. Each tells whether it succeeded.

import { type CallName, CONNECTS, type ExchangeState, SLEEPS, type Wait } from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { type Arguments, chooseCall } from './arguments.js';
import { wrap } from './edges.js';
import type { ScenarioBuilder } from './scenario-builder.js';

/** Adds one of the calls, if the run allows any of them. */
export function call(builder: ScenarioBuilder, calls: readonly CallName[], given: Arguments = {}): boolean {
  return builder.add(chooseCall(builder, builder.choose(calls), given));
}

export function repeat(times: number, action: () => boolean): void {
  for (let done = 0; done < times; done++) if (!action()) return;
}

export function ticksToNextDeadline(builder: ScenarioBuilder): number | undefined {
  const { timers, tasks } = builder.state;
  return timers.length === 0 ? undefined : builder.ticksUntil(findNamed(tasks, timers[0]));
}

/** Often stops a tick short first, or a wait that ended early would look like one that ended on time. */
export function reachNextDeadline(builder: ScenarioBuilder): boolean {
  const ticks = ticksToNextDeadline(builder);
  if (ticks === undefined) return false;
  if (ticks === 1 || builder.random.chance(0.3)) return builder.tick(ticks);
  return builder.tick(ticks - 1) && builder.tick();
}

/** Sends what a task waits for on a semaphore or a mailbox. */
export function sendTo(builder: ScenarioBuilder, { kind, object, units }: Wait): boolean {
  return call(builder, [kind === 'mailbox' ? 'MB$SEND' : 'SF$SEND'], { [kind]: object, units: units ?? undefined });
}

/** Adds a signal, a send from an interrupt, or ticks up to the next deadline, so that some wait ends. */
export function wakeSomeTask(builder: ScenarioBuilder): boolean {
  const wait = builder.awaitedSend();
  if (wait && (ticksToNextDeadline(builder) === undefined || builder.random.chance(0.4))) {
    // Suspended waiters may stand ahead of it.
    repeat(4, () => builder.state.running === null && sendTo(builder, wait));
    return builder.state.running !== null || reachNextDeadline(builder);
  }
  const exchange = builder.awaitedExchange();
  const bySignal = exchange !== undefined && (ticksToNextDeadline(builder) === undefined || builder.random.chance(0.6));
  return (bySignal && builder.add({ op: 'IT$SIGN', exchange })) || reachNextDeadline(builder);
}

export function ensureRunning(builder: ScenarioBuilder): boolean {
  while (builder.state.running === null) if (!builder.canWake() || !wakeSomeTask(builder)) return false;
  return true;
}

/** The running task leaves the CPU for a while, by whatever call the run has. */
export function giveWay(builder: ScenarioBuilder, ticks: number = builder.random.between(1, 3)): boolean {
  const { running, clock } = builder.state;
  const given = { ticks, until: wrap(clock + ticks), task: running ?? undefined };
  return WAYS_OFF_THE_CPU.some((calls: readonly CallName[]) => call(builder, calls, given));
}

const WAYS_OFF_THE_CPU: readonly (readonly CallName[])[] = [
  SLEEPS,
  ['SF$RCRW', 'SF$RCAW', 'MB$RCRW', 'MB$RCAW'],
  ['TS$SUSP'],
];

/** Gives the CPU to the task, if a few steps can. */
export function switchTo(builder: ScenarioBuilder, name: string): boolean {
  const { wait, suspended } = findNamed(builder.state.tasks, name);
  if (wait?.kind === 'position') call(builder, ['IT$SIGN'], { exchange: wait.object ?? undefined });
  else if (wait !== null) return false;
  if (suspended && !call(builder, ['TS$RESM'], { task: name })) return false;
  for (let tries = 0; tries < 8 && builder.state.running !== name; tries++) {
    // The table may starve it for as long as the running task stays ready.
    if (tries < 4 || !call(builder, ['TS$DLAY'], { ticks: 8 })) builder.tick();
  }
  return builder.state.running === name;
}

export function exchangeState(builder: ScenarioBuilder, name: string): ExchangeState {
  return findNamed(builder.state.exchanges, name);
}

/** Gives the CPU to the exchange's connected task. If there is none, the running task connects. */
export function becomeOwner(builder: ScenarioBuilder, exchange: string): boolean {
  const { connected } = exchangeState(builder, exchange);
  return connected === null ? call(builder, CONNECTS, { exchange }) : switchTo(builder, connected);
}
