import type { ExploreResult } from '../../../properties/checks/explore/result.js';
import { counted } from '../../text/numbers.js';
import type { Check } from '../findings.js';
import type { CheckReport } from '../index.js';
import { exploreSection } from './section.js';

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
  return {
    ...common,
    outcome: 'incomplete',
    summary: `Stopped after ${extent}, which proves nothing.`,
  };
}
