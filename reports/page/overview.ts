// The top of the report: the verdict, what was checked, how much was reached, and what was not.

import {
  type Check,
  decidingVerdict,
  describeScope,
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
import { badge, card, facts, SIGNS, type Tone, verdictBanner } from './parts.js';

const MOST_MISSES_SHOWN = 6;

const TONES: Record<Check['outcome'], Tone> = { held: 'good', fault: 'bad', incomplete: 'missed' };

export function renderVerdict({ checks, measures, bounds, notices }: Overview): Markup {
  const outcome = overallOutcome(checks);
  const telling = decidingVerdict(checks) as Verdict;
  const misses = measures.reduce((sum, { missed }) => sum + missed.length, 0);
  const reach = misses === 0 ? 'Coverage is complete.' : `Coverage has ${counted(misses, 'gap')}.`;
  const source = markup`<a href="#${telling.section}"><code>${telling.command}</code></a> of ${telling.subject}${!telling.current && ` (${verdictWords(telling)})`}: `;
  const explanation = markup`${source}${telling.summary} ${measures.length > 0 && markup`<a href="#overview">${reach}</a>`}`;
  return markup`${verdictBanner(TONES[outcome], HEADLINES[outcome], explanation, facts(bounds))}
    ${notices.map((notice) => markup`<p class="notice missed">${SIGNS.missed} ${notice}</p>`)}`;
}

export function overviewSection({ checks, measures, notRun }: Overview): Section {
  return {
    id: 'overview',
    title: 'Overview',
    lead:
      checks[0].outcome === 'fault' &&
      measures.length > 0 &&
      'A search stops at its first fault, and so reaches less than one that passes.',
    body: markup`<div class="tiles">${measures.filter(({ further }) => !further).map(tile)}</div>
      <div class="columns">${card('What was checked', checkList(checks, notRun))}
      ${card('What was not reached', missList(measures))}</div>`,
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
      <span><b>${describeScope(check)}</b><br>${check.summary}
      ${check.seconds !== undefined && markup`<small>${grouped(check.seconds)}&nbsp;s</small>`}
      ${check.section === 'overview' && check.detail && markup`<pre>${check.detail}</pre>`}</span>
      ${badge(TONES[check.outcome], verdictWords(check))}</li>`,
  );
  const others = notRun.map((command, index) => markup`${index > 0 && ', '}<code>${command}</code>`);
  return markup`<ul class="checks">${rows}</ul>
    ${others.length > 0 && markup`<p class="note">Not here: ${others}. <code>termes report</code> adds them once they have been run.</p>`}`;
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
