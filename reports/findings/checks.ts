// The verdict of each command but `verify`, in a sentence.

import { formatPosition, formatStep, type Race, type Step } from '../../model/vocabulary/index.js';
import type { ExploreResult } from '../../properties/explore/result.js';
import type { RacesResult } from '../../properties/races/result.js';
import type { TimingResult } from '../../properties/timing/result.js';
import { counted, grouped } from '../numbers.js';
import type { Check } from './findings.js';

export function racesCheck({ injections, instructions, seconds, counterexample }: RacesResult): Check {
  const common = { command: 'races', section: 'races', seconds };
  if (counterexample) {
    const { failure, race, steps, replay } = counterexample;
    const detail = [race && describeRace(race, steps), replay && `Replay: ${replay}`].filter(Boolean).join('\n');
    return { ...common, outcome: 'fault', summary: `With interrupts inside calls, ${failure.message}.`, detail };
  }
  const where = `${grouped(instructions.hit)} of ${counted(instructions.interruptible, 'interruptible instruction')}`;
  return {
    ...common,
    outcome: 'held',
    summary: `${counted(injections, 'injection')} matched a serial order, at ${where}.`,
  };
}

export function describeRace({ step, injections }: Race, steps: readonly Step[]): string {
  const arrivals = injections.map(
    ({ interrupt, before }) =>
      `${formatStep(interrupt)} arrives before ${before ? formatPosition(before) : 'any instruction'}`,
  );
  return `Inside step ${step}, ${formatStep(steps[step - 1])}: ${arrivals.join(', then ')}.`;
}

export function timingCheck({ ok, bounds, codeBytes, tickSwitch, maxInterruptsOff }: TimingResult): Check {
  const common = { command: 'timing', section: 'timing' };
  if (ok) {
    const summary = `${grouped(codeBytes)} bytes; ${grouped(tickSwitch)} T-states for a tick with a switch; interrupts off for at most ${grouped(maxInterruptsOff)}.`;
    return { ...common, outcome: 'held', summary };
  }
  const broken = bounds
    .filter(({ measured, limit }) => measured > limit)
    .map(({ name, unit, measured, limit }) => `${name}: ${grouped(measured)} ${unit}, above ${grouped(limit)}`);
  return { ...common, outcome: 'fault', summary: `${broken.join('; ') || 'A tick or a signal was lost'}.` };
}

export function exploreCheck({ ok, complete, states, transitions, seconds, systems }: ExploreResult): Check {
  const common = { command: 'explore', section: 'explore', seconds };
  const faults = systems.flatMap(({ name, findings }) =>
    findings.filter(({ fault }) => fault).map(({ message, replay }) => ({ line: `In ${name}, ${message}.`, replay })),
  );
  if (!ok) {
    const detail = faults.map(({ line, replay }) => (replay ? `${line}\nReplay: ${replay}` : line)).join('\n');
    return { ...common, outcome: 'fault', summary: faults[0]?.line ?? 'A property is broken.', detail };
  }
  const extent = `${counted(states, 'state')} and ${counted(transitions, 'transition')} of ${counted(systems.length, 'system')}`;
  if (complete) return { ...common, outcome: 'held', summary: `All ${extent}, within their bounds.` };
  return {
    ...common,
    outcome: 'incomplete',
    summary: `Exploration was cut short after ${extent}, and proves nothing.`,
  };
}
