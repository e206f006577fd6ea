import type { Scenario } from '../../../model/vocabulary/index.js';
import type { ReleasedFinding } from '../../../properties/checks/verify/replay/released-finding.js';
import type { ReplayResult, Solo } from '../../../properties/checks/verify/replay/replay.js';
import { formatFailure, formatRules, formatSteps, formatSystem } from '../../text/failure.js';
import { counted } from '../../text/numbers.js';
import { listed, printable } from '../../text/plain.js';

const MOST_STEPS: number = 200;

export function formatReplay(
  { description, system, environment, steps }: Scenario,
  result: ReplayResult,
  solo: Solo,
  finding?: ReleasedFinding,
): string {
  const { failure } = result;
  const shown = steps.slice(0, failure?.step);
  const table = formatSteps({ ...solo, steps: shown, marked: failure?.difference && failure.step, most: MOST_STEPS });
  return [
    ...(result.explanation ? [printable(result.explanation.sentence)] : []),
    ...(description ? [printable(description.trim())] : []),
    formatSystem(system, environment),
    ...(shown.length > 0 ? [table] : []),
    ...(failure ? [formatFailure(failure), ...formatRules(result)] : []),
    finding ? shownFinding(finding, steps.length) : verdict(result, steps.length, solo.kernel),
  ].join('\n\n');
}

function shownFinding({ kind, message, loopFrom }: ReleasedFinding, steps: number): string {
  const loop = loopFrom === undefined ? '' : ` Steps ${loopFrom + 1} to ${steps} can repeat for ever.`;
  const source =
    'The kernels do what the file says. It holds no programs, so explore the design again to judge an edit.';
  return printable(`FAULT (${kind})  ${message}.${loop}\n${source}`);
}

function verdict({ ok, kernels, expected }: ReplayResult, steps: number, shown: string): string {
  const parties = [...kernels, ...(expected ? ['the expected trace'] : [])];
  if (!ok) return `FAIL  Compared ${listed(parties)}. The table has the results of ${shown}.`;
  if (parties.length > 1) return `PASS  ${listed(parties)} agree on ${counted(steps, 'step')}.`;
  return `PASS  ${shown} kept the invariants for ${counted(steps, 'step')}; there was no trace to compare with.`;
}
