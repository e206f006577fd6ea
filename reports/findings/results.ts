import type { VerifyResult } from '../../properties/verify/result.js';
import type { Findings } from './findings.js';
import { verifyCheck, verifyMeasures } from './verify.js';

/** All that a report is made from: `verify`, and whichever other commands were run. */
export interface Results {
  readonly verify: VerifyResult;
}

export function findingsOf({ verify }: Results): Findings {
  return { checks: [verifyCheck(verify)], measures: verifyMeasures(verify) };
}
