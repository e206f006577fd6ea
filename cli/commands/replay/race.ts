// What `replay` does with a scenario that has a race.

import { createNucleusKernel, loadNucleusSources } from '../../../impl/nucleus/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { InputError, type Race, type Scenario } from '../../../model/vocabulary/index.js';
import { replayRace } from '../../../properties/checks/races/replay.js';
import { formatRaceReplay } from '../../../reports/checks/races/text.js';
import type { Options, Replayed } from './command.js';

export function replayWithRace(file: string, scenario: Scenario & { readonly race: Race }, options: Options): Replayed {
  const { target = 'nucleus', adapter, nucleus } = options;
  if (target !== 'nucleus' || adapter !== undefined) {
    const remedy = "Leave out --target and --adapter, or take the key 'race' out of the file.";
    throw new InputError('has a race, and only the nucleus can be interrupted inside a step', remedy, { file });
  }
  const sources = nucleus === undefined ? undefined : loadNucleusSources(nucleus);
  const kernel = createNucleusKernel({ sources });
  const result = replayRace(kernel, scenario);
  if (result.ok && result.injections === 0) {
    const reason = `no interrupt could be raised inside step ${scenario.race.step}`;
    throw new InputError(reason, 'A call does nothing while no task is running. Race another step.', { file });
  }
  const text = (): string => formatRaceReplay(result, scenario.description);
  const shown = { rule: result.rules?.[0], raced: result.race && result, sources: kernel.coverage().sources };
  return { result, text, failure: result.failure, players: [createModelKernel(), kernel], shown };
}
