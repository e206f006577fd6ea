import type { ExploreResult } from '../../properties/explore/result.js';
import type { RacesResult } from '../../properties/races/result.js';
import type { TimingResult } from '../../properties/timing/result.js';
import type { VerifyResult } from '../../properties/verify/result.js';
import { exploreCheck, racesCheck, timingCheck } from './checks.js';
import type { Findings } from './findings.js';
import { verifyCheck, verifyMeasures } from './verify.js';

/** All that a report is made from: `verify`, and whichever other commands were run. */
export interface Results {
  readonly verify: VerifyResult;
  readonly races?: RacesResult;
  readonly timing?: TimingResult;
  readonly explore?: ExploreResult;
}

export function findingsOf({ verify, races, timing, explore }: Results): Findings {
  const checks = [
    verifyCheck(verify),
    races && racesCheck(races),
    timing && timingCheck(timing),
    explore && exploreCheck(explore),
  ];
  return { checks: checks.filter((check) => check !== undefined), measures: verifyMeasures(verify) };
}
