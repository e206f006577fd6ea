// The list of checks. The report's verdicts, coverage and sections, its help and its reader all follow it.

import { isDeepStrictEqual } from 'node:util';
import { addNucleusCoverage, type NucleusCoverage, type Scenario } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import type { DrawnCharts } from '../page/machines.js';
import type { Section } from '../page/page.js';
import { explore } from './explore/index.js';
import type { Check, Findings, Measure } from './findings.js';
import { mutate } from './mutation/index.js';
import { nice } from './nice/index.js';
import { races } from './races/index.js';
import { timing } from './timing/index.js';
import { hasSearched } from './verify/findings.js';
import { verify } from './verify/index.js';

/** In the order of the report. A check's name is that of its command, and of its file NAME.json. */
const CHECKS = { verify, races, timing, explore, mutate, nice };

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
  readonly playOnModel: (scenario: Scenario) => Playback;
  readonly measures: readonly Measure[];
  readonly nucleus?: { readonly coverage: NucleusCoverage; readonly withRaces: boolean };
}

export type CheckName = keyof typeof CHECKS;
export type ResultOf<Name extends CheckName> = Parameters<(typeof CHECKS)[Name]['verdict']>[0];
export type SavedResults = { readonly [Name in CheckName]?: ResultOf<Name> };

/** All that a report is made from: `verify`, and whichever other checks were run. */
export type Results = SavedResults & { readonly verify: ResultOf<'verify'> };

export const CHECK_NAMES = Object.keys(CHECKS) as readonly CheckName[];

export function findingsOf(results: SavedResults): Findings {
  const nucleus = nucleusCoverage(results)?.coverage;
  return {
    checks: present(results).map(([check, result]) => check.verdict(result)),
    measures: present(results).flatMap(([check, result]) => check.measures?.(result, nucleus) ?? []),
  };
}

export async function sectionsOf(results: SavedResults, context: PageContext): Promise<Section[]> {
  return (await Promise.all(present(results).map(([check, result]) => check.sections(result, context)))).flat();
}

function present(results: SavedResults): [CheckReport<object>, object][] {
  return CHECK_NAMES.flatMap((name) => (results[name] ? [[CHECKS[name], results[name]]] : []));
}

/** Races reach paths that no plain step does. Their counts are added if they were run on the same nucleus. */
export function nucleusCoverage({ verify: verified, races: raced }: SavedResults): PageContext['nucleus'] {
  const own = verified?.coverage.nucleus;
  if (!verified || !own || !hasSearched(verified)) return undefined;
  if (!raced || !isDeepStrictEqual(raced.coverage.sources, own.sources)) return { coverage: own, withRaces: false };
  return { coverage: addNucleusCoverage(own, raced.coverage), withRaces: true };
}
