// Run as a process of its own: prints its peak resident memory after a short campaign and after one ten times as long.

import { runCampaign } from '../../properties/checks/verify/campaign/campaign.js';
import { ThreadWorkers } from '../../properties/checks/verify/campaign/thread-workers.js';
import { noProgress, type Progress } from '../../properties/checks/verify/progress.js';
import { openSubject, responsive } from '../../properties/checks/verify/subject.js';

export interface PeakMemory {
  readonly workers: number;
  readonly shortMegabytes: number;
  readonly longMegabytes: number;
}

const WORKERS: number = 2;
const SHORT_RUNS: number = 4000;

const peakMegabytes = (): number => (process.resourceUsage().maxRSS * 1024) / 1e6;

const subject = responsive(await openSubject());
const workers = new ThreadWorkers(subject, {}, WORKERS);
let shortMegabytes = 0;
const onProgress = ({ runs }: Progress): void => {
  if (runs <= SHORT_RUNS) shortMegabytes = peakMegabytes();
};
const { failing } = await runCampaign(
  workers,
  { seed: 1 },
  { runs: 10 * SHORT_RUNS, progress: noProgress(subject), onProgress },
);
await workers.close();
if (failing) throw new Error(`The benchmark met a fault: ${failing.failure.message}`);
const peaks: PeakMemory = { workers: WORKERS, shortMegabytes, longMegabytes: peakMegabytes() };
process.stdout.write(JSON.stringify(peaks));
