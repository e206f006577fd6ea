import type { Scenario } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/playback/result.js';
import type { OtherResults } from '../findings/results.js';
import type { Section } from '../html/page.js';
import { exploreSection } from './explore.js';
import { mutantsSection } from './mutants.js';
import { niceSection } from './nice.js';
import { racesSection } from './races.js';
import { timingSection } from './timing.js';

/** A section for each command but `verify` that was run. */
export async function otherSections(
  { races, timing, explore, mutate, nice }: OtherResults,
  playOnModel: (scenario: Scenario) => Playback,
): Promise<Section[]> {
  return [
    races && racesSection(races, playOnModel),
    timing && timingSection(timing),
    explore && exploreSection(explore, playOnModel),
    mutate && mutantsSection(mutate),
    nice && (await niceSection(nice)),
  ].filter((section) => section !== undefined);
}
