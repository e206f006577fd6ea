// The top of the report: the verdict, what was checked, how much was reached, and what was not.

import {
  type Check,
  HEADLINES,
  type Measure,
  OUTCOME_WORDS,
  type Overview,
  overallOutcome,
} from '../checks/findings.js';
import { counted, grouped, percent } from '../text/numbers.js';
import { type Content, type Markup, markup } from './markup.js';
import type { Section } from './page.js';
import { badge, card, facts, SIGNS, type Tone, verdictBanner } from './parts.js';

const MOST_MISSES_SHOWN = 6;

const TONES: Record<Check['outcome'], Tone> = { held: 'good', fault: 'bad', incomplete: 'missed' };

export function renderVerdict({ checks, measures, bounds, notices }: Overview): Markup {
  const outcome = overallOutcome(checks);
  const telling = checks.find((check) => check.outcome === outcome) as Check;
  const misses = measures.reduce((sum, { missed }) => sum + missed.length, 0);
  const reach = misses === 0 ? 'Coverage is complete.' : `Coverage has ${counted(misses, 'gap')}.`;
  const source = telling !== checks[0] && markup`<a href="#${telling.section}"><code>${telling.command}</code></a>: `;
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
    body: markup`<div class="tiles">${measures.map(tile)}</div>
      <div class="columns">${card('What was checked', checkList(checks, notRun))}
      ${card('What was not reached', missList(measures))}</div>`,
  };
}

function tile({ title, reached, total, missed, section }: Measure): Markup {
  const tone = missed.length === 0 ? 'good' : 'missed';
  return markup`<a class="tile ${tone}" href="#${section}"><span class="tile-title">${title}</span>
    <span class="tile-figure">${grouped(reached)}<small> / ${grouped(total)}</small></span>
    <span class="meter"><span style="width:${percent(reached, total)}"></span></span>
    <span class="tile-state">${SIGNS[tone]} ${missed.length === 0 ? 'all reached' : `${grouped(missed.length)} missed`}</span></a>`;
}

function checkList(checks: readonly Check[], notRun: readonly string[]): Markup {
  const rows = checks.map(
    ({ command, outcome, summary, seconds, section }) => markup`<li><a href="#${section}"><code>${command}</code></a>
      <span>${summary} ${seconds !== undefined && markup`<small>${grouped(seconds)}&nbsp;s</small>`}</span>
      ${badge(TONES[outcome], OUTCOME_WORDS[outcome])}</li>`,
  );
  const others = notRun.map((command, index) => markup`${index > 0 && ', '}<code>${command}</code>`);
  return markup`<ul class="checks">${rows}</ul>
    ${others.length > 0 && markup`<p class="note">Not here: ${others}. <code>termes report</code> adds those that have been run.</p>`}`;
}

function missList(measures: readonly Measure[]): Content {
  if (measures.length === 0) return markup`<p>There was no search, so no coverage was measured.</p>`;
  const short = measures.filter(({ missed }) => missed.length > 0);
  if (short.length === 0) {
    return markup`<p>Nothing.</p><p class="note">Full coverage shows that each rule was tried, not that it was tried in every
      state: a random search is evidence, and no proof.</p>`;
  }
  return short.map(({ title, missed, section }) => {
    const links = missed.map(({ name, anchor }) => markup`<a href="#${anchor ?? section}">${name}</a>`);
    return markup`<details class="misses" ${missed.length <= MOST_MISSES_SHOWN && 'open'}>
      <summary>${title} <small>${grouped(missed.length)} missed</small></summary>${links}</details>`;
  });
}
