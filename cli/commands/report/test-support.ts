import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
import { createModelKernel } from '../../../model/kernel.js';
import { subjectOf } from '../../../properties/checks/verify/subject.js';
import { verifySubject } from '../../../properties/checks/verify/verify.js';
import { playOnModel } from '../../../properties/harness/playback/play.js';
import { busyScenario, generousKernel, HOSTILE_NAMES } from '../../../properties/harness/playback/test-support.js';
import { findingsOf, sectionsOf } from '../../../reports/checks/index.js';
import { markup } from '../../../reports/page/markup.js';
import { saveResult } from '../../output.js';
import { readResults } from './read-results.js';
import { writeResults } from './write.js';

/** What `verify` leaves when a kernel sends a unit too many, in a system whose names look like markup. */
export async function writeFailingRun(out: string): Promise<string> {
  const subject = subjectOf(createModelKernel(), [generousKernel(), createNucleusKernel()]);
  const scenario = busyScenario(3, HOSTILE_NAMES);
  const result = await verifySubject(subject, { seed: 7, runs: 1000, system: scenario.system, effort: 0 });
  saveResult(out, 'verify', result);
  return (await writeResults(out, { verify: result }, { players: subject.kernels })).page;
}

/** What `report` makes of the results of other commands than `verify`. Their own tests have such results at hand. */
export async function reportedText(out: string): Promise<string> {
  const results = { ...readResults(out), verify: undefined };
  const verdicts = findingsOf(results).checks.map(
    ({ command, outcome, summary }) => `${command} ${outcome}: ${summary} `,
  );
  const bodies = (await sectionsOf(results, { charts: { drawings: [], examples: {} }, measures: [], playOnModel })).map(
    ({ body }) => body,
  );
  return markup`${verdicts}${bodies}`.text.replace(/(<script.*?<\/script>|<[^>]*>|\s)+/g, ' ');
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
