import { isDeepStrictEqual } from 'node:util';
import { addNucleusCoverage, type NucleusCoverage } from '../../model/vocabulary/index.js';
import type { ExploreResult } from '../../properties/checks/explore/result.js';
import type { MutateResult } from '../../properties/checks/mutation/result.js';
import type { NiceResult } from '../../properties/checks/nice/result.js';
import type { RacesResult } from '../../properties/checks/races/result.js';
import type { TimingResult } from '../../properties/checks/timing/result.js';
import type { VerifyResult } from '../../properties/checks/verify/result.js';
import { exploreCheck, mutateCheck, niceCheck, racesCheck, timingCheck } from './checks.js';
import type { Check, Findings, Measure, MeasureKey } from './findings.js';
import { describeLine, nucleusMeasures } from './listing.js';
import { hasSearched, machineMeasures, sometimesMeasure, verifyCheck, verifyMeasures } from './verify/findings.js';

export interface OtherResults {
  readonly races?: RacesResult;
  readonly timing?: TimingResult;
  readonly explore?: ExploreResult;
  readonly mutate?: MutateResult;
  readonly nice?: NiceResult;
}

/** All that a report is made from: `verify`, and whichever other commands were run. */
export interface Results extends OtherResults {
  readonly verify: VerifyResult;
}

export const OTHER_COMMANDS = ['races', 'timing', 'explore', 'mutate', 'nice'] as const satisfies (keyof Results)[];

export function findingsOf(results: Results): Findings {
  const { verify, races, nice } = results;
  const coverage = { ...verify.coverage, nucleus: nucleusCoverage(results)?.coverage };
  return {
    checks: [verifyCheck(verify), ...otherChecks(results)],
    measures: [
      ...verifyMeasures({ ...verify, coverage }),
      ...(races ? [racesMeasure(races)] : []),
      ...(nice ? niceMeasures(nice) : []),
    ],
  };
}

export function otherChecks({ races, timing, explore, mutate, nice }: OtherResults): Check[] {
  return [
    races && racesCheck(races),
    timing && timingCheck(timing),
    explore && exploreCheck(explore),
    mutate && mutateCheck(mutate),
    nice && niceCheck(nice),
  ].filter((check) => check !== undefined);
}

/** Races reach paths that no plain step does. Their counts are added if they were run on the same nucleus. */
export function nucleusCoverage({
  verify,
  races,
}: Results): { coverage: NucleusCoverage; withRaces: boolean } | undefined {
  const own = verify.coverage.nucleus;
  if (own === undefined || !hasSearched(verify)) return undefined;
  if (races === undefined || !isDeepStrictEqual(races.coverage.sources, own.sources))
    return { coverage: own, withRaces: false };
  return { coverage: addNucleusCoverage(own, races.coverage), withRaces: true };
}

function racesMeasure({ instructions: { hit, interruptible, missed } }: RacesResult): Measure {
  const heading = { key: 'races-instructions', title: 'Instructions interrupted', section: 'races' } as const;
  return {
    ...heading,
    reached: hit,
    total: interruptible,
    missed: missed.map((line) => ({ name: describeLine(line) })),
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
