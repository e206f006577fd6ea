// The top of the report: the verdict, what was checked, how much was reached, and what was not.

import {
  type Check,
  type Findings,
  HEADLINES,
  type Measure,
  OUTCOME_WORDS,
  overallOutcome,
} from '../findings/findings.js';
import { type Content, type Markup, markup } from '../html/markup.js';
import { badge, card, facts, folded, SIGNS, type Tone } from '../html/parts.js';
import { verdictBanner } from '../html/verdict.js';
import { counted, grouped, percent } from '../numbers.js';

const MOST_MISSES_SHOWN = 5;

const TONES: Record<Check['outcome'], Tone> = { held: 'good', fault: 'bad', incomplete: 'missed' };

export interface Overview extends Findings {
  readonly bounds: readonly (readonly [string, string])[];
  /** Commands that have no result here. */
  readonly notRun: readonly string[];
  /** Why a result that is there was left out. */
  readonly notices: readonly string[];
}

export function renderOverview({ checks, measures, bounds, notRun, notices }: Overview): Markup {
  const outcome = overallOutcome(checks);
  const telling = checks.find((check) => check.outcome === outcome) as Check;
  const misses = measures.reduce((sum, { missed }) => sum + missed.length, 0);
  const reach =
    misses === 0
      ? 'Everything counted below was reached.'
      : `${counted(misses, 'thing')} counted below ${misses === 1 ? 'was' : 'were'} not reached.`;
  const explanation =
    outcome === 'fault' ? markup`<a href="#${telling.section}">${telling.summary}</a>` : `${telling.summary} ${reach}`;
  return markup`${verdictBanner(TONES[outcome], HEADLINES[outcome], explanation, facts(bounds))}
    ${notices.map((notice) => markup`<p class="notice missed">${SIGNS.missed} ${notice}</p>`)}
    <h2 class="unseen-heading">Overview</h2><div class="tiles">${measures.map(tile)}</div>
    <div class="columns">${card('What was checked', checkList(checks, notRun))}
      ${card('What was not reached', missList(measures, outcome === 'fault'))}</div>`;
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
    ${others.length > 0 && markup`<p class="note">Not run: ${others}. Run them with the same <code>--out</code>, then <code>termes report</code>.</p>`}`;
}

function missList(measures: readonly Measure[], stoppedEarly: boolean): Content {
  const short = measures.filter(({ missed }) => missed.length > 0);
  if (short.length === 0) {
    return markup`<p>Nothing.</p><p class="note">Full coverage shows that each rule was tried, not that it was tried in every
      state: a random search is evidence, and no proof.</p>`;
  }
  const groups = short.map(({ title, missed, section }) => {
    const links = missed.map(({ name, anchor }) => markup`<a href="#${anchor ?? section}">${name}</a>`);
    return markup`<div class="misses"><h4>${SIGNS.missed} ${title} <small>${grouped(missed.length)}</small></h4>
      ${folded(links, stoppedEarly ? 0 : MOST_MISSES_SHOWN)}</div>`;
  });
  return markup`${groups}${stoppedEarly && markup`<p class="note">A search stops at its first fault.</p>`}`;
}
