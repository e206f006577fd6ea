import { expect, it, onTestFinished } from 'vitest';
import { edited } from '../../../../impl/nucleus/test-support.js';
import { noProgress } from '../progress.js';
import { openSubject, responsive } from '../subject.js';
import { runCampaign } from './campaign.js';
import { ThreadWorkers } from './thread-workers.js';

const PLAN = { seed: 1 };

it('threads give the coverage and the fault that one thread gives', async () => {
  const spec = { nucleus: edited('task.asm', 'TS$RESM', 'JMP LK_OK', 'JMP LK_BAD_STATE') };
  const subject = responsive(await openSubject(spec));
  const workers = new ThreadWorkers(subject, spec, 2);
  onTestFinished(() => workers.close());
  await workers.startThreads();

  const intoIt = { ...PLAN, calls: ['TS$SUSP', 'TS$RESM'] as const };
  const [here, there] = await Promise.all([0, 1].map(() => workers.run(intoIt, { first: 0, end: 1000 })));
  expect(here.failing?.failure.blamed).toEqual(['nucleus']);
  expect(there).toEqual(here);

  const clearOfIt = { ...PLAN, calls: ['TS$SUSP'] as const };
  const together = await runCampaign(workers, clearOfIt, { runs: 12, progress: noProgress(subject) });
  expect(together.runs).toBe(12);
  const alone = new ThreadWorkers(subject, spec, 1);
  expect(together).toEqual(await runCampaign(alone, clearOfIt, { runs: 12, progress: noProgress(subject) }));
});
