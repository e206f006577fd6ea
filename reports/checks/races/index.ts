import type { RacesResult } from '../../../properties/checks/races/result.js';
import { counted, grouped } from '../../text/numbers.js';
import type { Check, Measure } from '../findings.js';
import type { CheckReport } from '../index.js';
import { describeLine } from '../listing.js';
import { racesSection } from './section.js';
import { describeRace } from './text.js';

export const races: CheckReport<RacesResult> = {
  verdict,
  measures: (result) => [racesMeasure(result)],
  sections: (result, { playOnModel }) => [racesSection(result, playOnModel)],
};

function verdict(result: RacesResult): Check {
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

function racesMeasure({ instructions: { hit, interruptible, missed } }: RacesResult): Measure {
  const heading = { key: 'races-instructions', title: 'Instructions interrupted', section: 'races' } as const;
  return {
    ...heading,
    reached: hit,
    total: interruptible,
    missed: missed.map((line) => ({ name: describeLine(line) })),
  };
}
