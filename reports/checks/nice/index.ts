import type { NiceResult } from '../../../properties/checks/nice/result.js';
import { counted } from '../../text/numbers.js';
import type { Check, Measure, MeasureKey } from '../findings.js';
import type { CheckReport } from '../index.js';
import { nucleusMeasures } from '../listing.js';
import { machineMeasures, sometimesMeasure } from '../verify/findings.js';
import { niceSection } from './section.js';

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
