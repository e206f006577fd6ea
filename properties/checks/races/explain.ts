// The rules that a race breaks. No change to the model gives one, as the model has no interrupts inside a step.

import { formatInterrupt, labelledStep } from '../../../model/vocabulary/index.js';
import { explainAlone, explainedBy } from '../../harness/explanation/explain.js';
import type { Explained } from '../../harness/lockstep/result.js';
import type { OrderMismatch, RaceRun } from './result.js';

export function explainRace({ system, steps, race, failure }: RaceRun): Explained {
  if (failure === undefined) return {};
  if (race === undefined) return explainAlone({ system, steps }, failure);
  const { objections, message } = failure;
  const interrupts = race.injections.map(({ interrupt }) => formatInterrupt(interrupt)).join(' and ');
  const when = `With ${interrupts} inside ${labelledStep(steps[race.step - 1])}`;
  if (objections.length === 0) return explainedBy(`${when}, ${message}.`, ['interrupt.anywhere']);
  const mayBeLost = objections.every(({ path }: OrderMismatch) => /^clock$|\.(filled|held)$/.test(path));
  const sentence = `${when}, the outcome should have been that of some serial order, but the nucleus gave that of none.`;
  return explainedBy(sentence, [...(mayBeLost ? ['interrupt.none-lost'] : []), 'interrupt.serial']);
}
