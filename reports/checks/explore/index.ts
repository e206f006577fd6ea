import type { Scenario } from '../../../model/vocabulary/index.js';
import type {
  ExploreResult,
  Finding,
  PropertyResult,
  SystemResult,
} from '../../../properties/checks/explore/result.js';
import type { Playback } from '../../../properties/harness/playback/result.js';
import { type Markup, markup } from '../../page/markup.js';
import { type Section, viewer } from '../../page/page.js';
import { badge, barred, card, replayCommand, type Tone, table } from '../../page/parts.js';
import { counted, grouped } from '../../text/numbers.js';
import type { Check } from '../findings.js';
import type { CheckReport } from '../index.js';
import { findingMarks } from './marks.js';

export const explore: CheckReport<ExploreResult> = {
  verdict,
  sections: (result, { playOnModel }) => [exploreSection(result, playOnModel)],
};

function verdict({ ok, complete, states, transitions, seconds, systems }: ExploreResult): Check {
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
  return { ...common, outcome: 'incomplete', summary: `Stopped after ${extent}, which proves nothing about the rest.` };
}

const VERDICTS: Record<PropertyResult['verdict'], readonly [Tone, string]> = {
  broken: ['bad', 'broken'],
  holds: ['good', 'holds'],
  noted: ['missed', 'does not hold, and is not promised'],
  unsettled: ['missed', 'unsettled'],
  vacuous: ['missed', 'does not arise'],
};

function exploreSection(result: ExploreResult, playOnModel: (scenario: Scenario) => Playback): Section {
  const { systems, kernels, skipped } = result;
  const most = Math.max(...systems.map(({ states }) => states));
  const overview = table<SystemResult>(
    'Systems explored',
    [
      { title: 'system', cell: ({ name }) => name },
      { title: 'verdict', cell: verdictBadge },
      { title: 'states', numeric: true, cell: ({ states }) => barred(states, most) },
      { title: 'transitions', numeric: true, cell: ({ transitions }) => grouped(transitions) },
      { title: 'depth', numeric: true, cell: ({ depth }) => depth },
      { title: 'seconds', numeric: true, cell: ({ seconds }) => seconds.toFixed(1) },
    ],
    systems,
  );
  const findings = systems
    .flatMap(({ name, findings: own }) => own.map((finding) => ({ name, finding })))
    .sort((one, other) => Number(other.finding.fault) - Number(one.finding.fault));
  const cards = findings.map(({ name, finding }, index) =>
    findingCard(index, name, finding, playOnModel(finding.scenario)),
  );
  const faults = cards.splice(0, findings.filter(({ finding }) => finding.fault).length);
  return {
    id: 'explore',
    title: 'Exploration',
    lead: `A complete search visits every state within its bounds, and says nothing of what lies beyond them. Kernels: ${kernels.join(', ')}. ${result.notes?.join(' ') ?? ''}`.trim(),
    body: markup`${faults}<div class="card">${overview}
        ${skipped.length > 0 && markup`<p>${badge('missed', 'not explored')} ${skipped.join(', ')}</p>`}</div>
      ${cards}<div class="card files">${systems.map(boundsAndProperties)}</div>`,
  };
}

function verdictBadge({ ok, complete, stoppedBy }: SystemResult): Markup {
  if (!ok) return badge('bad', 'fault');
  return complete ? badge('good', 'complete') : badge('missed', `cut short: ${stoppedBy}`);
}

/** The first fault has its viewer on the page, and any other finding behind a button. */
function findingCard(index: number, system: string, finding: Finding, playback: Playback): Markup {
  const { kind, fault, message, scenario, loopFrom, replay } = finding;
  const { length } = scenario.steps;
  const id = `finding-${index}`;
  const repeated = loopFrom === length - 1 ? `Step ${length}` : `Steps ${(loopFrom ?? 0) + 1} to ${length}`;
  const loop = loopFrom !== undefined && `${repeated} can repeat for ever.`;
  const marks = { ...findingMarks(finding, length), ...(!fault && { faultAt: undefined, start: loopFrom ?? length }) };
  const played = viewer(`${id}-playback`, playback, marks);
  const isOpen = fault && index === 0;
  const behind = markup`<p><button type="button" data-opens="${id}">Show the scenario (${counted(length, 'step')})</button></p>
    <template id="${id}" title="${message}"><p>As the model runs it. ${loop}</p>${played}</template>`;
  return markup`${card(
    markup`${system} ${badge(fault ? 'bad' : 'missed', fault ? kind : `${kind}, which the rules allow`)}`,
    markup`<p>${message}. ${loop}</p>${replayCommand(replay)}${!isOpen && behind}`,
    fault ? 'failure' : '',
  )}${isOpen && played}`;
}

function boundsAndProperties({ name, bounds, properties }: SystemResult): Markup {
  const judged = Object.entries(VERDICTS).map(([key, [tone, words]]) => {
    const names = properties.filter((property) => property.verdict === key).map((property) => property.name);
    return names.length > 0 && markup`<li>${badge(tone, words)} ${names.join('; ')}</li>`;
  });
  return markup`<details><summary>Bounds and properties of <b>${name}</b></summary>
    <ul class="statements">${bounds.map((bound) => markup`<li>${bound}</li>`)}${judged}</ul></details>`;
}
