import type { OrderMismatch, RaceCounterexample, RacesResult } from '../../../properties/checks/races/result.js';
import { type Markup, markup } from '../../page/markup.js';
import { type Section, viewer } from '../../page/page.js';
import { badge, card, coverageBadge, facts, hitCount, replayCommand, table } from '../../page/parts.js';
import { formatRules } from '../../text/failure.js';
import { counted, grouped } from '../../text/numbers.js';
import type { Check, Measure } from '../findings.js';
import type { CheckReport, PageContext } from '../index.js';
import { describeLine } from '../listing.js';
import { brokenRules } from '../verify/rules.js';
import { raceMarks } from './marks.js';
import { describeRace } from './text.js';

export const races: CheckReport<RacesResult> = {
  verdict,
  measures: (result) => [racesMeasure(result)],
  sections: (result, context) => [racesSection(result, context)],
};

function verdict(result: RacesResult): Check {
  const { ok, complete, injections, instructions, seconds, maxInterruptsOff, interruptsOff, counterexample } = result;
  const common = { command: 'races', section: 'races', seconds };
  if (counterexample) {
    const { failure, race, steps, replay } = counterexample;
    const detail = [race && describeRace(race, steps), ...formatRules(counterexample), replay && `Replay: ${replay}`]
      .filter(Boolean)
      .join('\n');
    const summary = counterexample.explanation?.sentence ?? `With interrupts inside calls, ${failure.message}.`;
    return { ...common, outcome: 'fault', summary, detail };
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
  const lines = missed.map((line) => ({ name: describeLine(line) }));
  return { ...heading, reached: hit, total: interruptible, missed: lines };
}

function racesSection(result: RacesResult, context: PageContext): Section {
  const { seed, injections, shapes, targets, states, instructions, maxInterruptsOff, counterexample } = result;
  const figures = facts([
    ['Seed', seed],
    ['Injections', grouped(injections)],
    ...Object.entries(shapes).map(([shape, count]) => [`as ${shape}`, grouped(count)] as const),
    ['Steps interrupted', grouped(states)],
    ['Interrupts off at most', `${grouped(maxInterruptsOff)} T-states`],
  ]);
  const interrupted = Object.entries(targets).map(
    ([name, count]) =>
      markup`<li class="${count === 0 && 'missed'}"><b>${hitCount(count)}</b><code>${name}</code></li>`,
  );
  return {
    id: 'races',
    title: 'Races',
    lead: 'A tick or a signal is raised before every instruction. Each outcome must be one that the model gives when the same events come one at a time.',
    body: markup`${counterexample && raceFound(counterexample, result.coverage.sources, context)}
      ${card(markup`The search ${coverageBadge(instructions.hit, instructions.interruptible, 'interruptible instructions')}`, figures)}
      ${card('Injections by what they interrupted', markup`<ul class="situations terse">${interrupted}</ul>`)}`,
  };
}

function raceFound(
  counterexample: RaceCounterexample,
  sources: Readonly<Record<string, string>>,
  { playSaved }: PageContext,
): Markup {
  const { steps, race, failure, replay, rules, explanation } = counterexample;
  const orders = table<OrderMismatch>(
    'Why no serial order fits',
    [
      { title: 'serial order', cell: ({ order }) => markup`<code>${order}</code>` },
      { title: 'first difference', cell: ({ path }) => path },
      { title: 'model', cell: ({ model }) => markup`<code>${model}</code>` },
      { title: 'nucleus', cell: ({ nucleus }) => badge('bad', nucleus) },
    ],
    failure.objections,
  );
  const body = markup`${race && markup`<p>${describeRace(race, steps)}</p>`}${failure.objections.length > 0 && orders}${brokenRules(counterexample)}
    ${replayCommand(replay)}`;
  const marks = { start: race?.step, faultAt: failure.step, rule: rules?.[0], race: race && raceMarks(race, sources) };
  return markup`${card(explanation?.sentence ?? failure.message, body, 'failure')}
    ${viewer('race-playback', playSaved(counterexample), marks)}`;
}
