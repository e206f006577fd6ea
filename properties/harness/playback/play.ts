// Runs a scenario on several kernels and keeps all that the viewer shows of it.

import { isModelKernel } from '../../../model/kernel.js';
import { sameObservation } from '../../../model/vocabulary/equality.js';
import {
  inEnvironment,
  type Kernel,
  type KernelState,
  leavesChoices,
  type Scenario,
  type Step,
} from '../../../model/vocabulary/index.js';
import { pairWithModel, withDeclaredOrder } from '../lockstep/following.js';
import { recordedKernel } from '../lockstep/trace.js';
import { changesBetween } from './changes.js';
import { ChunkRecorder } from './chunks.js';
import type { Playback, Turn } from './result.js';
import { kernelOf, type Outcome, type Player, type RunningKernel, startPlayer } from './running-kernels.js';
import { takenSinceLast, watchedModel } from './transitions.js';

export type { Player } from './running-kernels.js';

/** Kernels that have diverged seldom agree again, so only so many steps after a difference are kept. */
const STEPS_AFTER_DIFFERENCE = 100;

/** About how many bytes of JSON a playback may take before its earliest steps are dropped. */
const BYTE_BUDGET = 16_000_000;

export function play(scenario: Scenario, players: readonly Player[], budget: number = BYTE_BUDGET): Playback {
  const { system, steps, environment } = scenario;
  const placed = players.map((player) => {
    if ('trace' in player) return player;
    return player.name === 'model' && isModelKernel(player) ? watchedModel() : inEnvironment(player, environment);
  });
  takenSinceLast();
  const running = startAll(placed, scenario);
  // The transitions are the model's, so it runs even if it is not shown.
  const unseen = running.some(({ name }) => name === 'model') ? undefined : startPlayer(watchedModel(), system);
  const recorder = new ChunkRecorder(budget);
  let state = running[0].boot.state as KernelState;
  let firstDifference: number | null = null;

  for (let number = 0; number <= steps.length; number++) {
    const step: Step | null = number === 0 ? null : steps[number - 1];
    const outcomes = running.map((kernel) => (step === null ? kernel.boot : kernel.take(step)));
    if (step !== null) unseen?.take(step);
    const leading = outcomes[0] as Outcome;
    const turns = outcomes.map((outcome, index) => {
      if (outcome === null) return null;
      return index === 0 ? departure(outcome, { state }) : departure(outcome, { state, ...leading });
    });
    recorder.add(state, step, turns, outcomes, takenSinceLast());
    const departs = turns.slice(1).some((turn) => turn !== null && Object.keys(turn).length > 0);
    if (leading.fault !== undefined || departs) firstDifference ??= number;
    if (leading.state === undefined || number === (firstDifference ?? Number.NaN) + STEPS_AFTER_DIFFERENCE) break;
    state = leading.state;
  }

  const kernels = running.map(({ name, boot }) => ({ name, hasState: boot.state !== undefined }));
  return { system, length: steps.length, kernels, firstDifference, ...recorder.finish() };
}

export function playOnModel(scenario: Scenario): Playback {
  return play(scenario, [watchedModel()]);
}

/** The timeline is drawn from the first kernel's states, so one that shows them must lead. */
function startAll(players: readonly Player[], scenario: Scenario): RunningKernel[] {
  const { system } = scenario;
  // An adapter that gave no trace did not fail at any one step.
  const answered = players.filter((player) => !('trace' in player) || player.trace.length > 0 || player.failsAtOnce);
  const shown = leavesChoices(system) ? pairOf(answered.map(kernelOf), scenario) : answered;
  const running = shown.map((player) => startPlayer(player, system));
  const leader = running.find(({ boot }) => boot.state !== undefined) ?? startPlayer(watchedModel(), system);
  return [leader, ...running.filter((kernel) => kernel !== leader)];
}

/** Kernels that choose differently soon have nothing in common, so only one is shown, beside the model that follows it. */
function pairOf(kernels: readonly Kernel[], scenario: Scenario): Kernel[] {
  const { trace } = scenario;
  const { model, followed } = pairWithModel([watchedModel(), ...kernels], scenario);
  if (followed !== undefined) return [model, withDeclaredOrder(followed)];
  return [trace ? pairWithModel([watchedModel(), recordedKernel('expected', trace)], scenario).model : model];
}

function departure({ observation, state, fault }: Outcome, from: Outcome): Turn {
  if (fault !== undefined) return { fault };
  const changes = state && from.state ? changesBetween(from.state, state) : [];
  const agrees = !observation || (from.observation && sameObservation(observation, from.observation));
  return { ...(!agrees && { observation }), ...(changes.length > 0 && { changes }) };
}
