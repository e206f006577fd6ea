// The queue. Most of it needs a Redis that may be written to: TERMES_TEST_REDIS=redis://127.0.0.1:6379 npm test

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runCampaign } from '../../properties/checks/verify/campaign/campaign.js';
import { fingerprintOf } from '../../properties/checks/verify/campaign/fingerprint.js';
import { connect, QUEUE_NAME } from '../../properties/checks/verify/campaign/queue/connection.js';
import { QueueWorkers } from '../../properties/checks/verify/campaign/queue/queue-workers.js';
import { serveQueue, type WorkerOptions } from '../../properties/checks/verify/campaign/queue/worker.js';
import { ThreadWorkers } from '../../properties/checks/verify/campaign/thread-workers.js';
import { noProgress } from '../../properties/checks/verify/progress.js';
import { openSubject, responsive } from '../../properties/checks/verify/subject.js';
import { scratchFolder, termes } from '../test-support.js';
import { checkJob } from './verify/job.js';

const REDIS = process.env.TERMES_TEST_REDIS ?? '';
const PLAN = { seed: 5 };
const JOB = { build: 'b', plan: PLAN, batch: { first: 0, end: 1 } };

async function closedPort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

describe('without Redis', () => {
  it.each(['verify', 'worker'])(
    '%s says that it cannot be reached, and keeps the password to itself',
    async (command) => {
      const port = await closedPort();
      const out = command === 'verify' ? ['--out', scratchFolder()] : [];
      const { status, stderr } = await termes([command, '--queue', `redis://:secret@127.0.0.1:${port}`, ...out]);
      expect([status, stderr]).toEqual([
        2,
        expect.stringContaining(`Redis at redis://127.0.0.1:${port} (ECONNREFUSED)`),
      ]);
      expect(stderr).not.toContain('secret');
    },
  );

  it.each(['', '127.0.0.1:1', 'redis://'])('%j is no address', async (address) => {
    await expect(connect(address)).rejects.toThrow('not the address of a Redis server');
  });

  it.each([
    { ...JOB, adapter: { command: 'echo' } },
    { ...JOB, plan: { seed: 1, adapter: 'echo' } },
    { ...JOB, plan: { seed: 1, system: { tasks: [] } } },
    { ...JOB, batch: { first: 0, end: 1e12 } },
  ])('a worker will not run %j', (job) => {
    expect(checkJob(JOB)).toEqual(JOB);
    expect(() => checkJob(job)).toThrow();
  });
});

describe.skipIf(!REDIS)('with the Redis that TERMES_TEST_REDIS names (skipped if it is not set)', () => {
  async function startWorker(options: Partial<WorkerOptions> = {}) {
    const workers = new ThreadWorkers(responsive(await openSubject()), {}, 1);
    const stop = new AbortController();
    const defaults = { build: fingerprintOf({}), check: checkJob, signal: stop.signal, onJob() {}, warn() {} };
    const serving = serveQueue(await connect(REDIS), workers, { ...defaults, ...options });
    onTestFinished(async () => {
      stop.abort();
      await serving;
    });
  }

  async function startWorkers(patienceMs?: number) {
    const link = await connect(REDIS);
    const warnings: string[] = [];
    const workers = new QueueWorkers(link, {
      build: fingerprintOf({}),
      patienceMs,
      warn: (message) => warnings.push(message),
    });
    onTestFinished(() => workers.close());
    return { workers, warnings, redis: link.redis };
  }

  it('loses no run and counts none twice when a worker is killed in the middle of a job', async () => {
    const subject = await openSubject();
    const campaign = { first: 1000, runs: 450, progress: noProgress(subject) };
    const { workers, redis } = await startWorkers();
    const queued = runCampaign(workers, PLAN, campaign);

    const args = ['--import', 'tsx', 'cli/main.ts', 'worker', '--queue', REDIS, '--workers', '1'];
    const doomed = spawn(process.execPath, args, { stdio: 'ignore' });
    onTestFinished(() => void doomed.kill('SIGKILL'));
    const active = () => redis.lrange(`bull:${QUEUE_NAME}:active`, 0, -1);
    await vi.waitUntil(async () => (await active()).length > 0, { timeout: 100_000, interval: 10 });
    doomed.kill('SIGKILL');
    await once(doomed, 'exit');
    expect(await active()).toEqual([expect.stringMatching(/-1000$/)]);

    const taken: number[] = [];
    await startWorker({ onJob: ({ batch }) => taken.push(batch.first) });
    const result = await queued;
    expect(taken.sort()).toEqual([1000, 1200, 1400]);
    expect(result).toEqual(await runCampaign(new ThreadWorkers(subject, {}, 1), PLAN, campaign));
  });

  it('gives verify the verdict of a local run', async () => {
    await startWorker();
    const verify = async (...args: string[]) => {
      const { stdout } = await termes([
        'verify',
        '--seed',
        '5',
        '--runs',
        '20',
        '--json',
        '--out',
        scratchFolder(),
        ...args,
      ]);
      return { ...JSON.parse(stdout), seconds: 0, report: '' };
    };
    expect(await verify('--queue', REDIS)).toEqual(await verify('--workers', '1'));
  });

  it('offers a refused job again, until a worker of the right build takes it', async () => {
    const onJob = vi.fn();
    await startWorker({ build: 'older', onJob });
    const { workers, warnings } = await startWorkers();
    const result = workers.run(PLAN, JOB.batch);
    await vi.waitUntil(() => warnings.length > 0, { timeout: 100_000 });
    await startWorker();
    expect(await result).toMatchObject({ runs: 1 });
    expect(warnings).toEqual([expect.stringContaining('refused by a worker of build older')]);
    expect(onJob).not.toHaveBeenCalled();
  });

  it('gives up when every worker refuses', async () => {
    await startWorker({ build: 'older' });
    const { workers } = await startWorkers(0);
    await expect(workers.run(PLAN, JOB.batch)).rejects.toThrow(/build older, and no other has taken one/);
  });

  it('does not pass a campaign that no worker took up', async () => {
    const { status, stderr } = await termes(['verify', '--queue', REDIS, '--time', '0.2', '--out', scratchFolder()]);
    expect([status, stderr]).toEqual([2, expect.stringContaining('no worker')]);
  });
});
