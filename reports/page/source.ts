import type { NucleusCoverage } from '../../model/vocabulary/index.js';
import { branchesOf, type ListedLine, type Listing, lineAnchor, listingsOf, runsOf } from '../checks/listing.js';
import { type Markup, markup } from './markup.js';
import type { Section } from './page.js';
import { coverageBadge, hitCount, SIGNS, scrolling } from './parts.js';
import { sourceText } from './source-text.js';

export function sourceSection(coverage: NucleusCoverage, withRaces: boolean): Section {
  const scope = withRaces
    ? markup`The counts are those of <code>verify</code> and <code>races</code> together.`
    : markup`A few paths are taken only by an interrupt inside a call; <code>races</code> adds those.`;
  return {
    id: 'source',
    title: 'Nucleus',
    lead: markup`The 8085 source, with how often each line ran and each condition was met or not;
      ${SIGNS.missed} marks what never was. ${scope}`,
    body: listingCard(coverage),
  };
}

export function listingCard(coverage: NucleusCoverage): Markup {
  return markup`<div class="card files">${listingsOf(coverage).map(file)}</div>`;
}

function file({ file: name, lines, instructions }: Listing): Markup {
  const run = instructions.filter(({ runs }) => runs > 0);
  const branches = branchesOf(instructions).flat();
  const listing = markup`<table class="listing"><thead><tr><th>line</th><th>runs</th><th>taken / not</th><th>source</th></tr></thead>
    <tbody>${lines.map((line) => row(name, line))}</tbody></table>`;
  return markup`<details><summary><code>${name}</code>
      ${coverageBadge(run.length, instructions.length, 'instructions')}
      ${branches.length > 0 && coverageBadge(branches.filter((hits) => hits > 0).length, branches.length, 'branches')}</summary>
    ${scrolling(name, listing)}</details>`;
}

function row(name: string, line: ListedLine): Markup {
  const { number, text, instructions } = line;
  const isCode = instructions.length > 0;
  const branches = branchesOf(instructions);
  const missed = runsOf(line) === 0 || branches.flat().includes(0);
  return markup`<tr${isCode && markup` id="${lineAnchor(name, number)}" class="${missed ? 'missed' : 'run'}"`}>
    <td class="line-number">${number}</td><td class="runs">${isCode && hitCount(runsOf(line))}</td>
    <td class="runs">${branches.map((ways) => ways.map(hitCount).join(' / ')).join(', ')}</td>
    <td class="text">${sourceText(text)}</td></tr>`;
}
