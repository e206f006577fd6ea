// Small means to an end, shared by the tactics and the closing probes.

import { type CallName, CONNECTS, type ExchangeState } from '../../../model/vocabulary/index.js';
import { findNamed } from '../../../model/vocabulary/names.js';
import { type Arguments, chooseCall } from './arguments.js';
import type { Scene } from './scenario-builder.js';

/** Plays one of the calls, if the run allows any of them. */
export function call(scene: Scene, calls: readonly CallName[], given: Arguments = {}): boolean {
  return scene.play(chooseCall(scene, scene.choose(calls), given));
}

export function repeat(times: number, action: () => boolean): void {
  for (let done = 0; done < times; done++) if (!action()) return;
}

export function ticksToNextDeadline(scene: Scene): number | undefined {
  const { timers, tasks } = scene.state;
  return timers.length === 0 ? undefined : scene.ticksUntil(findNamed(tasks, timers[0]));
}

/** Often stops a tick short first, or a wait that ended early would look like one that ended on time. */
export function reachNextDeadline(scene: Scene): boolean {
  const ticks = ticksToNextDeadline(scene);
  if (ticks === undefined) return false;
  if (ticks === 1 || scene.dice.chance(0.3)) return scene.tick(ticks);
  return scene.tick(ticks - 1) && scene.tick();
}

/** One step towards a running task. */
export function wakeSomeTask(scene: Scene): boolean {
  const exchange = scene.awaitedExchange();
  const bySignal = exchange !== undefined && (ticksToNextDeadline(scene) === undefined || scene.dice.chance(0.6));
  return (bySignal && scene.play({ op: 'IT$SIGN', exchange })) || reachNextDeadline(scene);
}

export function ensureRunning(scene: Scene): boolean {
  while (scene.state.running === null) if (!scene.canWake() || !wakeSomeTask(scene)) return false;
  return true;
}

/** Gives the CPU to the task, if a few steps can. */
export function switchTo(scene: Scene, name: string): boolean {
  const { wait, suspended } = findNamed(scene.state.tasks, name);
  if (wait?.kind === 'position') call(scene, ['IT$SIGN'], { exchange: wait.object ?? undefined });
  else if (wait !== null) return false;
  if (suspended && !call(scene, ['TS$RESM'], { task: name })) return false;
  for (let tries = 0; tries < 8 && scene.state.running !== name; tries++) {
    // The table may starve it for as long as the running task stays ready.
    if (tries < 4 || !call(scene, ['TS$DLAY'], { ticks: 8 })) scene.tick();
  }
  return scene.state.running === name;
}

export function exchangeState(scene: Scene, name: string): ExchangeState {
  return findNamed(scene.state.exchanges, name);
}

/** Has the task that is connected to the exchange running, connecting one if there is none. */
export function becomeOwner(scene: Scene, exchange: string): boolean {
  const { connected } = exchangeState(scene, exchange);
  return connected === null ? call(scene, CONNECTS, { exchange }) : switchTo(scene, connected);
}
