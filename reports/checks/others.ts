import type { Scenario } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import type { Section } from '../page/page.js';
import { exploreSection } from './explore/section.js';
import { mutantsSection } from './mutation/section.js';
import { niceSection } from './nice/section.js';
import { racesSection } from './races/section.js';
import type { OtherResults } from './results.js';
import { timingSection } from './timing/section.js';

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
