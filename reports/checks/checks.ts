// The verdict of each command but `verify`, in a sentence.

import { formatStep, type Race, type Step } from '../../model/vocabulary/index.js';
import type { ExploreResult } from '../../properties/checks/explore/result.js';
import type { MutateResult } from '../../properties/checks/mutation/result.js';
import type { NiceResult } from '../../properties/checks/nice/result.js';
import type { RacesResult } from '../../properties/checks/races/result.js';
import type { TimingResult } from '../../properties/checks/timing/result.js';
import { counted, grouped, percent } from '../text/numbers.js';
import type { Check } from './findings.js';
import { describeLine } from './listing.js';

export function racesCheck(result: RacesResult): Check {
  const { ok, complete, injections, instructions, seconds, maxInterruptsOff, interruptsOff, counterexample } = result;
  const common = { command: 'races', section: 'races', seconds };
  if (counterexample) {
    const { failure, race, steps, replay } = counterexample;
    const detail = [race && describeRace(race, steps), replay && `Replay: ${replay}`].filter(Boolean).join('\n');
    return { ...common, outcome: 'fault', summary: `With interrupts inside calls, ${failure.message}.`, detail };
  }
  if (!ok) {
    const summary = `Interrupts were off for ${maxInterruptsOff} T-states, above the limit of ${interruptsOff.limit}.`;
    return { ...common, outcome: 'fault', summary };
  }
  const where = `${grouped(instructions.hit)} of ${counted(instructions.interruptible, 'interruptible instruction')}`;
  return {
    ...common,
    outcome: complete ? 'held' : 'incomplete',
    summary: `${counted(injections, 'injection')} matched a serial order, at ${where}.`,
  };
}

export function describeRace({ step, injections }: Race, steps: readonly Step[]): string {
  const arrivals = injections.map(
    ({ interrupt, before }) =>
      `${formatStep(interrupt)} arrives before ${before ? describeLine({ text: '', ...before }) : 'any instruction'}`,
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
    summary: `Stopped after ${extent}, which proves nothing.`,
  };
}

export function mutateCheck({ ok, seconds, total, killed, survivors, named }: MutateResult): Check {
  const namedSurvivors = named.filter(({ kill }) => kill === undefined);
  const parts = [
    total > 0 && `${grouped(killed)} of ${counted(total, 'mechanical mutant')} (${percent(killed, total)})`,
    named.length > 0 && `${named.length - namedSurvivors.length} of ${counted(named.length, 'named fault')}`,
  ];
  const summary = `The harness killed ${parts.filter(Boolean).join(' and ')}.`;
  const common = { command: 'mutate', section: 'mutants', seconds, summary };
  if (ok) return { ...common, outcome: 'held' };
  const detail = [...namedSurvivors, ...survivors]
    .map(({ id, description }) => `Survived: ${id}: ${description}`)
    .join('\n');
  return { ...common, outcome: 'fault', detail };
}

export function niceCheck({ ok, seconds, runs, sends, properties, counterexample }: NiceResult): Check {
  const common = { command: 'nice', section: 'nice', seconds };
  if (ok) {
    const summary = `${counted(properties.length, 'property', 'properties')} held over ${counted(sends, 'send')} in ${counted(runs, 'trial')} on boards.`;
    return { ...common, outcome: 'held', summary };
  }
  const { violations = [], story = [], replay } = counterexample ?? {};
  const summary = `NICE broke "${violations[0]?.property}": ${violations[0]?.detail}`;
  return {
    ...common,
    outcome: 'fault',
    summary,
    detail: [...story, ...(replay ? [`Replay: ${replay}`] : [])].join('\n'),
  };
}
