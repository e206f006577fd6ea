import { CALL_NAMES, CALLS, type CallName, STATUSES, type Status } from '../../../model/vocabulary/index.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { type Markup, markup } from '../../page/markup.js';
import type { Section } from '../../page/page.js';
import { hitCount, SIGNS, scrolling } from '../../page/parts.js';
import { counted } from '../../text/numbers.js';
import { callsMade } from './findings.js';

export function callsSection(result: VerifyResult): Section {
  const { calls } = result.coverage;
  const made = callsMade(result);
  const most = Math.max(2, ...made.flatMap((call) => Object.values(calls[call])));
  const cell = (call: CallName, status: Status): Markup => {
    const hits = calls[call][status];
    if (hits === undefined) return markup`<td></td>`;
    const heat = hits === 0 ? 0 : Math.round(6 + (30 * Math.log(hits)) / Math.log(most));
    return markup`<td class="${hits === 0 ? 'missed' : 'hit'}" style="--heat:${heat}%"
      title="${call} gave ${status} ${counted(hits, 'time')}">${hitCount(hits)}</td>`;
  };
  const rows = CALL_NAMES.map((call, index) => {
    const opensManager = index === 0 || CALLS[CALL_NAMES[index - 1]].manager !== CALLS[call].manager;
    const cells = made.includes(call)
      ? STATUSES.map((status) => cell(call, status))
      : markup`<td class="left-out" colspan="${STATUSES.length}">left out of this run</td>`;
    return markup`<tr class="${opensManager && 'opens'}"><th scope="row">${call}</th>${cells}</tr>`;
  });
  const matrix = markup`<table class="matrix"><thead><tr><td></td>
    ${STATUSES.map((status) => markup`<th scope="col">${status}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
  return {
    id: 'calls',
    title: 'Calls',
    lead: `How often each call gave each status. A blank is a status that the call cannot give; ${SIGNS.missed} is one that it can and never did.`,
    body: markup`<div class="card">${scrolling('Calls by status', matrix)}</div>`,
  };
}
