// The top of the report: the verdict, what was checked, how much was reached, and what was not.

import {
  type Check,
  decidingVerdict,
  HEADLINES,
  type Measure,
  measureTitle,
  type Overview,
  overallOutcome,
  type Verdict,
  verdictWords,
} from '../checks/findings.js';
import { counted, grouped, percent } from '../text/numbers.js';
import { type Content, type Markup, markup } from './markup.js';
import type { Section } from './page.js';
import { badge, briefScope, card, facts, SIGNS, type Tone, verdictBanner } from './parts.js';

const MOST_MISSES_SHOWN = 6;

const TONES: Record<Check['outcome'], Tone> = { held: 'good', fault: 'bad', incomplete: 'missed' };

export function renderVerdict({ checks, measures, bounds, notices }: Overview): Markup {
  const outcome = overallOutcome(checks);
  const telling = decidingVerdict(checks) as Verdict;
  const misses = measures.reduce((sum, { missed }) => sum + missed.length, 0);
  const reach = misses === 0 ? 'Coverage is complete.' : `Coverage has ${counted(misses, 'gap')}.`;
  const source = markup`<a href="#${telling.section}"><code>${telling.command}</code></a> ${outcome === 'fault' ? 'in' : 'of'} ${telling.subject}${!telling.current && ` (${verdictWords({ ...telling, recorded: 'held' })})`}`;
  const others = checks.filter((check) => check.outcome === 'fault').length - 1;
  const more =
    others > 0 &&
    markup` <a href="#overview">${counted(others, 'other result')} also ${others === 1 ? 'has' : 'have'} a fault.</a>`;
  const explanation =
    outcome === 'fault'
      ? markup`<strong>${telling.summary}</strong> Found by ${source}.${more}`
      : markup`${source}: ${telling.summary} ${outcome === 'held' && measures.length > 0 && markup`<a href="#overview">${reach}</a>`}`;
  // Bounds say what a pass is worth. A fault stands whatever they were.
  const details =
    outcome === 'fault'
      ? markup`<details><summary>Subject and bounds</summary>${facts(bounds)}</details>`
      : facts(bounds);
  return markup`${verdictBanner(TONES[outcome], HEADLINES[outcome], explanation, details)}
    ${notices.map((notice) => markup`<p class="notice missed">${SIGNS.missed} ${notice}</p>`)}`;
}

export function overviewSection({ checks, measures, notRun }: Overview): Section {
  const tiles = markup`<div class="tiles">${measures.filter(({ further }) => !further).map(tile)}</div>`;
  const missed = card('What was not reached', missList(measures));
  const isFault = ({ outcome }: Verdict): number => Number(outcome === 'fault');
  const worstFirst = checks.toSorted((one, other) => isFault(other) - isFault(one));
  const checked = card('What was checked', checkList(worstFirst, notRun));
  const coverage = markup`<details class="coverage"><summary>Coverage <small>A search stops at its first fault, and so
    reaches less than one that passes.</small></summary><div class="stack">${tiles}${missed}</div></details>`;
  return {
    id: 'overview',
    title: 'Overview',
    body: checks.some(isFault)
      ? markup`${checked}${measures.length > 0 && coverage}`
      : markup`${tiles}<div class="columns">${checked}${missed}</div>`,
  };
}

function tile({ title, reached, total, missed, section, subject }: Measure): Markup {
  const tone = missed.length === 0 ? 'good' : 'missed';
  return markup`<a class="tile ${tone}" href="#${section}"><span class="tile-title">${title}</span>
    <span class="tile-figure">${grouped(reached)}<small> / ${grouped(total)}</small></span>
    <span class="meter"><span style="width:${percent(reached, total)}"></span></span>
    <span class="tile-state">${SIGNS[tone]} ${missed.length === 0 ? 'all reached' : `${grouped(missed.length)} missed`}</span>
    ${subject && markup`<small>${subject}</small>`}</a>`;
}

function checkList(checks: readonly Verdict[], notRun: readonly string[]): Markup {
  const rows = checks.map(
    (check) => markup`<li><a href="#${check.section}"><code>${check.command}</code></a>
      <span><b>${briefScope(check)}</b><br>${check.summary}
      ${check.seconds !== undefined && markup`<small>${grouped(check.seconds)}&nbsp;s</small>`}
      ${check.section === 'overview' && check.detail && markup`<pre>${check.detail}</pre>`}</span>
      ${badge(TONES[check.outcome], verdictWords(check))}</li>`,
  );
  const others = notRun.map((command, index) => markup`${index > 0 && ', '}<code>${command}</code>`);
  return markup`<ul class="checks">${rows}</ul>
    ${others.length > 0 && markup`<p class="note">There is no result here of ${others}. Once one has been run, <code>termes report</code> adds it.</p>`}`;
}

function missList(measures: readonly Measure[]): Content {
  if (measures.length === 0) return markup`<p>No current result has a search, so there is no coverage.</p>`;
  const short = measures.filter(({ missed }) => missed.length > 0);
  if (short.length === 0) {
    return markup`<p>Nothing.</p><p class="note">Full coverage shows that each rule was tried, not that it was tried in every
      state: a random search is evidence, and no proof.</p>`;
  }
  return short.map((measure) => {
    const { missed, section } = measure;
    const links = missed.map(({ name, anchor }) => markup`<a href="#${anchor ?? section}">${name}</a>`);
    return markup`<details class="misses" ${missed.length <= MOST_MISSES_SHOWN && 'open'}>
      <summary>${measureTitle(measure)} <small>${grouped(missed.length)} missed</small></summary>${links}</details>`;
  });
}
