// One sitting of a campaign: from its start or its checkpoint to a bound, a fault or Ctrl-C.

import { InputError, type Scenario } from '../../../model/vocabulary/index.js';
import type { Plan } from '../../../properties/checks/verify/batch.js';
import { runCampaign } from '../../../properties/checks/verify/campaign/campaign.js';
import { saveCheckpoint } from '../../../properties/checks/verify/campaign/files.js';
import type { CampaignSpec, Checkpoint } from '../../../properties/checks/verify/campaign/result.js';
import { shareOf } from '../../../properties/checks/verify/campaign/shards.js';
import { ThreadWorkers } from '../../../properties/checks/verify/campaign/thread-workers.js';
import type { Workers } from '../../../properties/checks/verify/campaign/workers.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { type Limits, noProgress, type Progress } from '../../../properties/checks/verify/search.js';
import type { KernelsUnderTest, SubjectSpec } from '../../../properties/checks/verify/subject.js';
import { verifySubject } from '../../../properties/checks/verify/verify.js';
import { formatProgress } from '../../../reports/checks/verify/progress.js';
import type { ProgressLine } from '../../progress-line.js';

export interface Sitting {
  readonly subject: KernelsUnderTest;
  readonly spec: SubjectSpec;
  readonly charter: CampaignSpec;
  readonly resumed?: Checkpoint;
  readonly kept: readonly Scenario[];
  readonly workers?: number;
  readonly queue?: string;
  readonly out: string;
  readonly line: ProgressLine;
  readonly signal: AbortSignal;
}

const CHECKPOINT_MS: number = 10_000;

export async function sit(sitting: Sitting): Promise<VerifyResult> {
  const { subject, charter, resumed, kept, line, signal } = sitting;
  try {
    const result = await verifySubject(subject, {
      ...charter,
      runs: shareOf(charter).runs,
      kept,
      signal,
      search: (_: KernelsUnderTest, plan: Plan, limits: Limits): Promise<Progress> => search(sitting, plan, limits),
      onFailure: (): void => line.show((): string => 'Found a fault; shrinking it.'),
    });
    return { ...result, seconds: Math.round(1000 * (result.seconds + (resumed?.secondsSpent ?? 0))) / 1000 };
  } finally {
    line.clear();
  }
}

async function search(sitting: Sitting, plan: Plan, limits: Limits): Promise<Progress> {
  const { subject, charter, resumed, line, queue, out, signal } = sitting;
  const crew = await hire(sitting);
  const began = performance.now();
  const start = resumed?.progress ?? noProgress(subject);
  let latest = start;
  let savedAt = began;
  const save = (): void => {
    savedAt = performance.now();
    saveCheckpoint(out, {
      charter,
      progress: latest,
      secondsSpent: (resumed?.secondsSpent ?? 0) + (savedAt - began) / 1000,
    });
  };
  const onProgress = (progress: Progress): void => {
    latest = progress;
    const idle = queue !== undefined && progress === start;
    line.show((seconds: number): string =>
      idle
        ? `Waiting for a termes worker of build ${charter.build}.`
        : formatProgress(progress, start, limits, seconds),
    );
    if (performance.now() - savedAt >= CHECKPOINT_MS) save();
  };
  try {
    const end = await runCampaign(crew, plan, {
      ...limits,
      first: shareOf(charter).first,
      progress: start,
      onProgress,
    });
    if (end.runs > 0 || signal.aborted) return end;
    // That would read as a pass.
    throw new InputError('no worker finished a job in the time allowed', 'Start termes worker with the same --queue.');
  } finally {
    await crew.close();
    // A short search that ran its course leaves the checkpoint of a long one alone.
    if (signal.aborted || resumed || savedAt > began) save();
  }
}

async function hire({ subject, spec, charter, workers, queue, line }: Sitting): Promise<Workers> {
  if (queue === undefined) return new ThreadWorkers(subject, spec, workers);
  const { connect } = await import('../../../properties/checks/verify/campaign/queue/connection.js');
  const { QueueWorkers } = await import('../../../properties/checks/verify/campaign/queue/queue-workers.js');
  const warn = (message: string): void => line.say(`termes: ${message}`);
  return new QueueWorkers(await connect(queue), { build: charter.build, capacity: workers, warn });
}
