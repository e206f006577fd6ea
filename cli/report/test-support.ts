import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createNucleusKernel } from '../../impl/nucleus/kernel.js';
import { createModelKernel } from '../../model/kernel.js';
import { busyScenario, generousKernel, HOSTILE_NAMES } from '../../properties/playback/test-support.js';
import { subjectOf } from '../../properties/verify/subject.js';
import { verifySubject } from '../../properties/verify/verify.js';
import { saveResult } from '../output.js';
import { writeReport } from './write.js';

/** What `verify` leaves when a kernel sends a unit too many, in a system whose names look like markup. */
export async function writeFailingRun(out: string): Promise<string> {
  const subject = subjectOf(createModelKernel(), [generousKernel(), createNucleusKernel()]);
  const scenario = busyScenario(3, HOSTILE_NAMES);
  const result = await verifySubject(subject, { seed: 7, runs: 100, system: scenario.system, effort: 0 });
  saveResult(out, 'verify', result);
  return writeReport(out, result, subject.kernels);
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
