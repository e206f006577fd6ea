import type { ProveResult, SystemProof } from '../../../properties/checks/prove/result.js';
import { type Markup, markup } from '../../page/markup.js';
import { type Section, viewer } from '../../page/page.js';
import { badge, card, coverageBadge, folded, replayCommand, type Tone, table } from '../../page/parts.js';
import { formatCounterexample } from '../../text/failure.js';
import { grouped } from '../../text/numbers.js';
import type { Check } from '../findings.js';
import type { CheckReport, PageContext } from '../index.js';
import { describeLine } from '../listing.js';
import { describeBounds, describeUnreached, NOT_SHOWN, summaryOf } from './text.js';

const TONES: Record<SystemProof['outcome'], Tone> = { proven: 'good', failed: 'bad', stopped: 'missed' };
const LINES_SHOWN = 8;

export const prove: CheckReport<ProveResult> = {
  verdict,
  sections: (result, context) => [proveSection(result, context)],
};

function verdict(result: ProveResult): Check {
  const { ok, complete, seconds, counterexample, unreached } = result;
  const detail = counterexample ? formatCounterexample(counterexample) : unreached && describeUnreached(unreached);
  const outcome = ok ? (complete ? 'held' : 'incomplete') : 'fault';
  return { command: 'prove', section: 'prove', seconds, outcome, summary: summaryOf(result), detail };
}

function proveSection(result: ProveResult, context: PageContext): Section {
  const { run, total, missed } = result.instructions;
  const systems = table<SystemProof>(
    'Systems',
    [
      { title: 'system', cell: ({ name }) => name },
      { title: 'bounds', cell: describeBounds },
      {
        title: 'calls',
        numeric: true,
        cell: ({ calls }) => markup`<span title="${calls.join(' ')}">${calls.length}</span>`,
      },
      { title: 'structures', numeric: true, cell: ({ structures }) => grouped(structures) },
      { title: 'proofs', numeric: true, cell: ({ proofs }) => grouped(proofs) },
      { title: 'paths', numeric: true, cell: ({ paths }) => grouped(paths) },
      { title: 'outcome', cell: ({ outcome }) => badge(TONES[outcome], outcome) },
    ],
    result.systems,
  );
  const lines = missed.map((line) => markup`<div><code>${describeLine(line)}</code></div>`);
  const notRun = markup`${missed.length > 0 && markup`<p class="note">These were not run:</p>`}${folded(lines, LINES_SHOWN)}`;
  return {
    id: 'prove',
    title: 'Proof',
    lead: 'The nucleus and the model were run on symbolic numbers, each of which stands for all its values. A structure is a state with its numbers left open, and a proof is one step from it, for all their values.',
    body: markup`${failureOf(result, context)}
      ${card('Systems', markup`<p>${summaryOf(result)}</p>${systems}<p class="note">${NOT_SHOWN}</p>`)}
      ${!result.counterexample && card(markup`The paths ${coverageBadge(run, total, 'instructions')}`, notRun)}`,
  };
}

function failureOf({ counterexample, unreached }: ProveResult, { playSaved }: PageContext): Markup | undefined {
  if (!counterexample)
    return unreached && card('Not proven', markup`<p>${describeUnreached(unreached)}</p>`, 'failure');
  const body = markup`<pre>${formatCounterexample(counterexample)}</pre>${replayCommand(counterexample.replay)}`;
  return markup`${card(counterexample.failure.message, body, 'failure')}
    ${viewer('prove-playback', playSaved(counterexample), { faultAt: counterexample.failure.step })}`;
}
