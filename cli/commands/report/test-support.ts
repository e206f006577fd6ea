import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { PassThrough } from 'node:stream';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { subjectOf } from '../../../properties/checks/verify/subject.js';
import { verifySubject } from '../../../properties/checks/verify/verify.js';
import { playSaved } from '../../../properties/harness/playback/failures.js';
import { playOnModel } from '../../../properties/harness/playback/play.js';
import { busyScenario, generousKernel, HOSTILE_NAMES } from '../../../properties/harness/playback/test-support.js';
import { findingsOf, sectionsOf } from '../../../reports/checks/entries.js';
import { markup } from '../../../reports/page/markup.js';
import { runCheck } from '../../check.js';
import { namedPart } from '../../results/subject.js';
import type { Terminal } from '../../terminal.js';
import { endingOf } from '../verify/conclude.js';
import { readResults } from './read-results.js';

export const REPLAY: string = `termes replay '</pre>&amp;.json'`;

/** What `verify` leaves when a kernel sends a unit too many, in a system whose names look like markup. */
export async function writeFailingRun(out: string): Promise<string> {
  const subject = subjectOf(createModelKernel(), [generousKernel(), createNucleusKernel()]);
  const scenario = busyScenario(3, HOSTILE_NAMES);
  const found = await verifySubject(subject, { seed: 7, runs: 1000, system: scenario.system, effort: 0 });
  const result = { ...found, counterexample: found.counterexample && { ...found.counterexample, replay: REPLAY } };
  const terminal = { stdout: new PassThrough(), stderr: new PassThrough() } as unknown as Terminal;
  const plan = { check: 'verify', subject: [namedPart('a generous kernel')], bounds: { seed: 7 } };
  await runCheck(terminal, { out }, plan, () => endingOf(terminal, result, { out }, subject.kernels));
  return join(out, 'index.html');
}

/** What `report` makes of the results of other commands than `verify`. Their own tests have such results at hand. */
export async function reportedText(out: string): Promise<string> {
  const entries = readResults(out).filter(({ check }) => check !== 'verify');
  const verdicts = findingsOf(entries).checks.map(
    ({ command, outcome, summary }) => `${command} ${outcome}: ${summary} `,
  );
  const sections = await sectionsOf(entries, {
    charts: { drawings: [], examples: {} },
    rules: [],
    playOnModel,
    playSaved,
  });
  return markup`${verdicts}${sections.map(({ body }) => body)}`.text
    .replace(/(<script.*?<\/script>|<[^>]*>|\s)+/g, ' ')
    .replaceAll('&#39;', "'");
}

/** The one that CHROMIUM names, or else one on the PATH. */
export function findChromium(): string | undefined {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)));
  return process.env.CHROMIUM ?? onPath.find(isExecutable);
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
