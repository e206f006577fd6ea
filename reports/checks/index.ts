// The list of checks. The report's verdicts, coverage and sections and its reader all follow it.

import type { ManualRule, ModelCoverage, NucleusCoverage, Rules, Scenario } from '../../model/vocabulary/index.js';
import type { SavedRun } from '../../properties/harness/playback/failures.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import type { DrawnCharts } from '../page/machines.js';
import type { Section } from '../page/page.js';
import { explore } from './explore/index.js';
import type { Check, Measure } from './findings.js';
import { mutate } from './mutation/index.js';
import { nice } from './nice/index.js';
import { prove } from './prove/index.js';
import { races } from './races/index.js';
import { timing } from './timing/index.js';
import { verify } from './verify/index.js';

/** Those with a section of their own, in the order of the report. Any other check has its summary alone. */
export const CHECKS = { verify, races, timing, explore, prove, mutate, nice };

/** How the report shows one check's result. */
export interface CheckReport<Result> {
  verdict(result: Result): Check;
  /** `nucleus` is what all the checks together ran of the nucleus. */
  measures?(result: Result, nucleus: NucleusCoverage | undefined): Measure[];
  sections(result: Result, context: PageContext): Section[] | Promise<Section[]>;
}

/** What a section may need beyond its own result. */
export interface PageContext {
  readonly charts: DrawnCharts;
  readonly rules: readonly ManualRule[];
  /** The charts for other rules than TERMES's, as far as they were counted. */
  readonly drawCharts?: (rules: Rules, counted: ModelCoverage) => Promise<DrawnCharts>;
  readonly playOnModel: (scenario: Scenario) => Playback;
  /** The model beside the kernel that failed, as far as a result says what that did. */
  readonly playSaved: (run: SavedRun) => Playback;
  readonly measures: readonly Measure[];
  readonly nucleus?: { readonly coverage: NucleusCoverage; readonly withRaces: boolean };
}

/** The part that is the same for every result. */
export type SharedContext = Omit<PageContext, 'measures' | 'nucleus'>;

export type CheckName = keyof typeof CHECKS;
export type ResultOf<Name extends CheckName> = Parameters<(typeof CHECKS)[Name]['verdict']>[0];

export const CHECK_NAMES = Object.keys(CHECKS) as readonly CheckName[];
