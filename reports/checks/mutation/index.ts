import type { MutateResult } from '../../../properties/checks/mutation/result.js';
import { counted, grouped, percent } from '../../text/numbers.js';
import type { Check } from '../findings.js';
import type { CheckReport } from '../index.js';
import { mutantsSection } from './section.js';

export const mutate: CheckReport<MutateResult> = { verdict, sections: (result) => [mutantsSection(result)] };

function verdict({ ok, seconds, total, killed, survivors, named }: MutateResult): Check {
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
