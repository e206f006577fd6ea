import type { Scenario } from '../../../model/vocabulary/index.js';
import type { OrderMismatch, RaceCounterexample, RacesResult } from '../../../properties/checks/races/result.js';
import type { Playback } from '../../../properties/harness/playback/result.js';
import { type Markup, markup } from '../../page/markup.js';
import { type Section, viewer } from '../../page/page.js';
import { badge, card, coverageBadge, facts, hitCount, table } from '../../page/parts.js';
import { grouped } from '../../text/numbers.js';
import { describeRace } from './text.js';

export function racesSection(result: RacesResult, playOnModel: (scenario: Scenario) => Playback): Section {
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
    lead: 'A tick or a signal raised at every instruction boundary. Each outcome must be one that the model gives for some serial order.',
    body: markup`${counterexample && raceFound(counterexample, playOnModel)}
      ${card(markup`The sweep ${coverageBadge(instructions.hit, instructions.interruptible, 'interruptible instructions')}`, figures)}
      ${card('Injections by what they interrupted', markup`<ul class="situations terse">${interrupted}</ul>`)}`,
  };
}

function raceFound(counterexample: RaceCounterexample, playOnModel: (scenario: Scenario) => Playback): Markup {
  const { system, steps, race, failure, replay } = counterexample;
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
  const body = markup`${race && markup`<p>${describeRace(race, steps)}</p>`}${failure.objections.length > 0 && orders}
    ${replay && markup`<pre>${replay}</pre>`}<p class="note">Below are its steps as the model runs them, with no interrupt inside.</p>`;
  return markup`${card(failure.message, body, 'failure')}
    ${viewer('race-playback', playOnModel({ system, steps }), race?.step ?? failure.step)}`;
}
