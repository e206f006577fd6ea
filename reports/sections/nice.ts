import type { NiceCounterexample, NiceResult } from '../../properties/nice/result.js';
import { layOut } from '../charts/layout.js';
import { type Markup, markup } from '../html/markup.js';
import type { Section } from '../html/page.js';
import { badge, card, facts } from '../html/parts.js';
import { grouped } from '../numbers.js';
import { machineCards } from './machines.js';
import { situationList } from './sometimes.js';
import { listingCard } from './source.js';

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
