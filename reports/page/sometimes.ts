import type { VerifyResult } from '../../properties/checks/verify/result.js';
import { counted } from '../text/numbers.js';
import { type Markup, markup } from './markup.js';
import type { Section } from './page.js';
import { hitCount } from './parts.js';

export function sometimesSection({ coverage, invariants }: VerifyResult): Section {
  const always = markup`<details class="card"><summary>The ${counted(invariants.length, 'invariant')} that must always hold</summary>
    <ul class="situations">${invariants.map((name) => markup`<li>${name}</li>`)}</ul></details>`;
  return {
    id: 'sometimes',
    title: 'Rare situations',
    lead: markup`The <i>sometimes</i> properties, rarest first. Each must come about in a good run, or the checks that concern it
      pass only because it never does.`,
    body: markup`<div class="card">${situationList(coverage.sometimes)}</div>${invariants.length > 0 && always}`,
  };
}

export function situationList(counts: Readonly<Record<string, number>>): Markup {
  const rarestFirst = Object.entries(counts).sort(([, a], [, b]) => a - b);
  const situations = rarestFirst.map(
    ([name, hits]) =>
      markup`<li class="${hits === 0 && 'missed'}"><b title="${counted(hits, 'time')}">${hitCount(hits)}</b><span>${name}</span></li>`,
  );
  return markup`<ul class="situations">${situations}</ul>`;
}
