// A scenario that `explore` saved for a fault of a design. The kernels' agreement does not make that a pass.

import { createModelKernel } from '../../../model/kernel.js';
import { InputError, type SavedFinding, type Scenario } from '../../../model/vocabulary/index.js';
import { recheck } from '../../../properties/checks/explore/design/recheck.js';
import { formatRecheck } from '../../../reports/checks/explore/text.js';
import type { Replayed } from './command.js';

export function showDesignFault(file: string, scenario: Scenario, saved: SavedFinding, agreed: Replayed): Replayed {
  const rechecked = recheck(createModelKernel(), scenario, saved);
  if ('reason' in rechecked) {
    const reason = `its finding (${saved.kind}) does not show: ${rechecked.reason}`;
    const remedy = 'To judge an edited design, give this file to explore. To run just its steps, remove the finding.';
    throw new InputError(reason, remedy, { file });
  }
  const { kind, message, loopFrom } = rechecked.shown;
  const finding = { kind, message, loopFrom };
  const result = { ...agreed.result, ok: false, finding };
  const text = (): string => formatRecheck(rechecked.shown);
  return { ...agreed, result, text, failure: finding, cases: [], shows: file };
}
