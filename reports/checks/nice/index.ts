import type { NiceCounterexample, NiceResult } from '../../../properties/checks/nice/result.js';
import { layOut } from '../../charts/layout.js';
import { machineCards } from '../../page/machines.js';
import { type Markup, markup } from '../../page/markup.js';
import type { Section } from '../../page/page.js';
import { badge, card, facts, replayCommand } from '../../page/parts.js';
import { situationList } from '../../page/sometimes.js';
import { listingCard } from '../../page/source.js';
import { counted, grouped } from '../../text/numbers.js';
import type { Check, Measure, MeasureKey } from '../findings.js';
import type { CheckReport } from '../index.js';
import { nucleusMeasures } from '../listing.js';
import { machineMeasures, sometimesMeasure } from '../verify/findings.js';

export const nice: CheckReport<NiceResult> = {
  verdict,
  measures: niceMeasures,
  sections: async (result) => [await niceSection(result)],
};

function verdict({ ok, seconds, runs, sends, properties, counterexample }: NiceResult): Check {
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

function niceMeasures({ coverage, sometimes, listing }: NiceResult): Measure[] {
  return [...machineMeasures(coverage), sometimesMeasure(sometimes), ...nucleusMeasures(listing)].map((measure) => ({
    ...measure,
    key: `nice-${measure.key as MeasureKey}`,
    title: `NICE ${measure.title.toLowerCase()}`,
    section: 'nice',
  }));
}

async function niceSection(result: NiceResult): Promise<Section> {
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
      <pre>${lines.join('\n')}</pre>${replayCommand(replay)}`,
    'failure',
  );
}
