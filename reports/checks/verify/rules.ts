// The manual's rules on the page: those that a counterexample breaks, and how well a run covered each.

import type { Chart, ChartTransition, ManualRule, ModelCoverage } from '../../../model/vocabulary/index.js';
import type { Explained } from '../../../properties/harness/lockstep/result.js';
import { type Content, markup } from '../../page/markup.js';
import type { Section } from '../../page/page.js';
import { card, coverageBadge, hitCount, table } from '../../page/parts.js';
import { CHANGED, changeSentence, rulesHeading } from '../../text/failure.js';

export function brokenRules({ explanation }: Explained): Content {
  const { rules = [], changedFrom } = explanation ?? {};
  const items = rules.map(
    ({ id, text, change }) =>
      markup`<li><code>${id}</code> ${text}${change && markup`<p class="note">${changeSentence(change)}</p>`}</li>`,
  );
  return markup`${rules.length > 0 && markup`<p>${rulesHeading(rules.length)}</p><ol>${items}</ol>`}
    ${changedFrom && markup`<p class="note">${CHANGED} ${changedFrom}</p>`}`;
}

interface Row extends ManualRule {
  /** Of each transition that carries it. */
  readonly hits: readonly number[];
}

/** Nothing if the counts are of an earlier version's machines. */
export function rulesSection(
  rules: readonly ManualRule[],
  charts: readonly Chart[],
  { transitions: hits }: ModelCoverage,
): Section | undefined {
  const transitions = charts.flatMap((chart: Chart) => chart.transitions);
  if (transitions.some(({ id }: ChartTransition) => !(id in hits))) return undefined;
  const hitsOf = (rule: string): number[] =>
    transitions.filter((each) => each.rules?.includes(rule)).map(({ id }) => hits[id]);
  const taken = (row: Row): number => row.hits.filter((count: number) => count > 0).length;
  const isWhole = (row: Row): boolean => taken(row) === row.hits.length;
  const rows = rules
    .map((rule: ManualRule): Row => ({ ...rule, hits: hitsOf(rule.id) }))
    .filter((row: Row) => row.hits.length > 0)
    .sort((one: Row, other: Row) => Number(isWhole(one)) - Number(isWhole(other)));
  const body = table<Row>(
    'Coverage by rule',
    [
      { title: 'rule', cell: ({ id }) => markup`<code id="rule-${id}">${id}</code>` },
      { title: 'transitions', cell: (row) => coverageBadge(taken(row), row.hits.length, 'taken') },
      { title: 'rarest', cell: (row) => hitCount(Math.min(...row.hits)), numeric: true },
      { title: 'text', cell: ({ text }) => text },
    ],
    rows,
  );
  return {
    id: 'rules',
    title: 'Rules',
    lead: 'Each rule of the manual with the transitions that carry it, and how often the rarest of them was taken. Those with a gap come first. Rules about what a system is, or about interrupts inside a call, have no transitions and are not listed.',
    body: card(
      markup`Coverage by rule ${coverageBadge(rows.filter(isWhole).length, rows.length, 'rules in full')}`,
      body,
    ),
  };
}
