// From the results that stand to the report's verdicts, coverage and sections. A check may have several results,
// one for each subject.

import { isDeepStrictEqual } from 'node:util';
import { addNucleusCoverage } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import { markup, withIdPrefix } from '../page/markup.js';
import type { Section } from '../page/page.js';
import { badge, briefScope } from '../page/parts.js';
import {
  type Check,
  describeScope,
  type Findings,
  type Measure,
  overallOutcome,
  type Scope,
  type Verdict,
  verdictWords,
} from './findings.js';
import {
  CHECKS,
  type CheckName,
  type CheckReport,
  type PageContext,
  type ResultOf,
  type SharedContext,
} from './index.js';
import { counterexampleSection } from './verify/counterexample.js';
import { hasSearched } from './verify/findings.js';

/** One saved result. Those of one check are given with the latest first. */
export interface Entry extends Scope, Pick<Check, 'command' | 'outcome' | 'detail'> {
  readonly check: string;
  /** It has either a summary, or a result that its check can show. */
  readonly summary?: string;
  readonly result?: object;
  /** Of the counterexample of `verify`. */
  readonly playback?: Playback;
}

export function resultIn<Name extends CheckName>(entry: Entry | undefined, check: Name): ResultOf<Name> | undefined {
  return entry?.check === check ? (entry.result as ResultOf<Name> | undefined) : undefined;
}

/** Coverage that is out of date is left out, so that it cannot meet a minimum. */
export function findingsOf(entries: readonly Entry[]): Findings {
  const measured = entries
    .filter(({ outOfDate }) => outOfDate === undefined)
    .map((entry) => ({ entry, own: measuresOf(entry, entries) }))
    .filter(({ own }) => own.length > 0);
  const isMixed = entries.some(({ subject }) => subject !== entries[0].subject);
  const measures = measured.flatMap(({ entry, own }, index) => {
    const prefix = prefixOf(entry, entries);
    const further = measured.findIndex((other) => other.entry.check === entry.check) < index;
    const subject = further ? describeScope(entry) : entry.subject;
    return own.map(
      (measure): Measure => ({
        ...measure,
        ...((isMixed || further) && { subject, further }),
        missed: measure.missed.map(({ name, anchor }) => ({ name, anchor: anchor && prefix + anchor })),
        section: prefix + measure.section,
      }),
    );
  });
  return { checks: entries.map((entry) => verdictOf(entry, prefixOf(entry, entries))), measures };
}

function verdictOf(entry: Entry, prefix: string): Verdict {
  const { command, subject, bounds, current, outOfDate, file, result, summary = '', detail } = entry;
  const own: Check = result
    ? reportOf(entry).verdict(result)
    : { command, outcome: entry.outcome, summary, detail, section: 'overview' };
  const recorded = overallOutcome([own, { ...own, outcome: entry.outcome }]);
  const outcome = recorded === 'held' && !current ? 'incomplete' : recorded;
  const section = own.section === 'overview' ? own.section : prefix + own.section;
  return { ...own, outcome, recorded, subject, bounds, current, outOfDate, file, section };
}

function measuresOf(entry: Entry, entries: readonly Entry[]): Measure[] {
  return (entry.result && reportOf(entry).measures?.(entry.result, nucleusCoverage(entry, entries)?.coverage)) ?? [];
}

export async function sectionsOf(entries: readonly Entry[], shared: SharedContext): Promise<Section[]> {
  const ofEach = entries.map(async (entry): Promise<Section[]> => {
    if (entry.result === undefined) return [];
    const context = { ...shared, measures: measuresOf(entry, entries), nucleus: nucleusCoverage(entry, entries) };
    const found = resultIn(entry, 'verify')?.counterexample;
    const fault = found && entry.playback ? [counterexampleSection(found, entry.playback)] : [];
    return [...fault, ...(await reportOf(entry).sections(entry.result, context))].map((section) =>
      placed(section, entry, entries),
    );
  });
  return (await Promise.all(ofEach)).flat();
}

/** Each section says whose it is, so that no figure is read as that of another subject. */
function placed(section: Section, entry: Entry, entries: readonly Entry[]): Section {
  const prefix = prefixOf(entry, entries);
  const doubt = !entry.current && badge('missed', verdictWords({ ...entry, summary: '', recorded: 'held' }));
  const body = markup`<p class="note subject">Of ${briefScope(entry)}. ${doubt}</p>${withIdPrefix(prefix, section.body)}`;
  return { ...section, id: prefix + section.id, body, unlisted: prefix !== '' };
}

function prefixOf(entry: Entry, entries: readonly Entry[]): string {
  const rank = entries.filter(({ check, result }) => check === entry.check && result).indexOf(entry);
  return rank > 0 ? `${entry.check}${rank + 1}-` : '';
}

function reportOf({ check }: Entry): CheckReport<object> {
  return CHECKS[check as CheckName];
}

/** Races reach paths that no plain step does. Their counts are added if they were run on the same nucleus. */
export function nucleusCoverage(entry: Entry, entries: readonly Entry[]): PageContext['nucleus'] {
  const verified = resultIn(entry, 'verify');
  const own = verified?.coverage.nucleus;
  if (!verified || !own || !hasSearched(verified)) return undefined;
  const raced = entries
    .map((other) => (other.outOfDate === undefined ? resultIn(other, 'races')?.coverage : undefined))
    .find((coverage) => isDeepStrictEqual(coverage?.sources, own.sources));
  return raced ? { coverage: addNucleusCoverage(own, raced), withRaces: true } : { coverage: own, withRaces: false };
}
