import type { NiceCounterexample, NiceResult } from '../../../properties/checks/nice/result.js';
import { layOut } from '../../charts/layout.js';
import { machineCards } from '../../page/machines.js';
import { type Markup, markup } from '../../page/markup.js';
import type { Section } from '../../page/page.js';
import { badge, card, facts } from '../../page/parts.js';
import { situationList } from '../../page/sometimes.js';
import { listingCard } from '../../page/source.js';
import { grouped } from '../../text/numbers.js';

export async function niceSection(result: NiceResult): Promise<Section> {
  const { seed, runs, sends, frames, machineRuns, properties, chart, coverage, listing, sometimes, counterexample } =
    result;
  const figures = facts([
    ['Seed', seed],
    ['Trials on boards', grouped(runs)],
    ['Sends', grouped(sends)],
    ['Frames', grouped(frames)],
    ['Trials of the machine alone', grouped(machineRuns)],
  ]);
  const promises = markup`<ul class="situations">${properties.map((property) => markup`<li>${property}</li>`)}</ul>`;
  return {
    id: 'nice',
    title: 'NICE',
    lead: 'Messages between processors over a faulty bus. The machine is counted as it followed the 8085 code.',
    body: markup`${counterexample && story(counterexample)}
      ${card('The trials', figures)}${card('What must always hold', promises)}
      ${machineCards([await layOut(chart)], { hits: coverage, dialogs: new Map() })}
      ${card('Rare situations', situationList(sometimes))}${listingCard(listing)}`,
  };
}

function story({ subject, violations, story: lines, replay }: NiceCounterexample): Markup {
  return card(
    subject === 'machine' ? 'The machine breaks a property' : 'The 8085 code breaks a property',
    markup`${violations.map(({ property, detail }) => markup`<p>${badge('bad', property)} ${detail}</p>`)}
      <pre>${lines.join('\n')}</pre>${replay && markup`<pre>${replay}</pre>`}`,
    'failure',
  );
}
