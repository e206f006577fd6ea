// Runs a campaign from its start or its checkpoint to a bound, a fault or Ctrl-C.

import { randomBytes } from 'node:crypto';
import { InputError, type Scenario } from '../../../model/vocabulary/index.js';
import type { Plan } from '../../../properties/checks/verify/batch.js';
import { runCampaign, type Workers } from '../../../properties/checks/verify/campaign/campaign.js';
import { idOf, saveCheckpoint } from '../../../properties/checks/verify/campaign/files.js';
import { type CampaignSpec, type Checkpoint, shareOf } from '../../../properties/checks/verify/campaign/shards.js';
import { ThreadWorkers } from '../../../properties/checks/verify/campaign/thread-workers.js';
import { type Limits, noProgress, type Progress } from '../../../properties/checks/verify/progress.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import type { KernelsUnderTest, SubjectSpec } from '../../../properties/checks/verify/subject.js';
import { verifySubject } from '../../../properties/checks/verify/verify.js';
import { formatProgress } from '../../../reports/checks/verify/text.js';
import type { Running } from '../../check.js';
import type { ProgressLine } from '../../progress-line.js';

export interface CampaignRun {
  readonly subject: KernelsUnderTest;
  readonly spec: SubjectSpec;
  readonly campaign: CampaignSpec;
  readonly resumed?: Checkpoint;
  readonly kept: readonly Scenario[];
  readonly suspects: readonly Scenario[];
  readonly keepGoing?: boolean;
  readonly workers?: number;
  readonly queue?: string;
  readonly out: string;
  readonly line: ProgressLine;
  readonly signal: AbortSignal;
  readonly systemFile?: string;
  /** A checkpoint that cannot be written must not end the search, or hide what it finds. */
  readonly attempt: Running['attempt'];
}

const CHECKPOINT_MS: number = 10_000;

export async function runOrResume(run: CampaignRun): Promise<VerifyResult> {
  const { subject, campaign, resumed, kept, suspects, line, signal } = run;
  try {
    const result = await verifySubject(subject, {
      ...campaign,
      ...shareOf(campaign),
      kept,
      suspects,
      keepGoing: run.keepGoing,
      signal,
      search: (_: KernelsUnderTest, plan: Plan, limits: Limits): Promise<Progress> => search(run, plan, limits),
      onFailure: (): void =>
        line.show((): string =>
          run.keepGoing ? 'Found a fault; shrinking it, and then going on.' : 'Found a fault; shrinking it.',
        ),
    });
    return { ...result, seconds: Math.round(1000 * (result.seconds + (resumed?.secondsSpent ?? 0))) / 1000 };
  } finally {
    line.clear();
  }
}

async function search(run: CampaignRun, plan: Plan, limits: Limits): Promise<Progress> {
  const { subject, campaign, resumed, line, queue, out, signal, systemFile, attempt } = run;
  const workers = await openWorkers(run);
  const began = performance.now();
  const start = resumed?.progress ?? noProgress(subject, plan);
  let latest = start;
  let savedAt = began;
  let finished = false;
  let warned = false;
  const id = resumed ? idOf(resumed) : `${campaign.seed}-${randomBytes(4).toString('hex')}`;
  const save = (): void => {
    savedAt = performance.now();
    const secondsSpent = (resumed?.secondsSpent ?? 0) + (savedAt - began) / 1000;
    const saved = attempt((): boolean => {
      saveCheckpoint(out, { charter: campaign, progress: latest, secondsSpent, id, systemFile }, finished);
      return true;
    });
    if (!saved && !warned) line.say('termes: the checkpoint cannot be written; the search goes on.');
    warned ||= !saved;
  };
  const onProgress = (progress: Progress): void => {
    latest = progress;
    const idle = queue !== undefined && progress === start;
    line.show((seconds: number): string =>
      idle
        ? `Waiting for a termes worker of build ${campaign.build}.`
        : formatProgress(progress, start, limits, seconds),
    );
    if (performance.now() - savedAt >= CHECKPOINT_MS) save();
  };
  try {
    const end = await runCampaign(workers, plan, {
      ...limits,
      first: shareOf(campaign).first,
      progress: start,
      onProgress,
    });
    finished = !signal.aborted && (end.failing !== undefined || end.runs >= (limits.runs ?? 1));
    if (end.runs > 0 || signal.aborted) return end;
    // A result with no runs would read as a pass.
    throw new InputError('no worker finished a job in the time allowed', 'Start termes worker with the same --queue.');
  } finally {
    await workers.close();
    if (signal.aborted || resumed || savedAt > began) save();
  }
}

async function openWorkers({ subject, spec, campaign, workers, queue, line }: CampaignRun): Promise<Workers> {
  if (queue === undefined) return new ThreadWorkers(subject, spec, workers);
  const { connect } = await import('../../../properties/checks/verify/campaign/queue/connection.js');
  const { QueueWorkers } = await import('../../../properties/checks/verify/campaign/queue/queue-workers.js');
  const warn = (message: string): void => line.say(`termes: ${message}`);
  return new QueueWorkers(await connect(queue), { build: campaign.build, capacity: workers, warn });
}
