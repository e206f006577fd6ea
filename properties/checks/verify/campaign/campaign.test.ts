import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Batch, BatchResult } from '../batch.js';
import type { Progress } from '../progress.js';
import { runCampaign, type Workers } from './campaign.js';

const PLAN = { seed: 1 };
const COVERAGE = { model: { states: {}, transitions: {} }, calls: {}, sometimes: {} } as Progress['coverage'];
const NOTHING: Progress = { runs: 0, steps: 0, coverage: COVERAGE, growth: [] };

/** Each run has as many steps as its number, and is counted under its number. */
function pretend({ first, end }: Batch, faulty: number[] = []): BatchResult {
  const fault = faulty.filter((run) => run >= first && run < end).sort((a, b) => a - b)[0];
  const runs = Array.from({ length: (fault === undefined ? end : fault + 1) - first }, (_, at) => first + at);
  const coverage = { ...COVERAGE, sometimes: Object.fromEntries(runs.map((run) => [run, 1])) };
  const failing = fault === undefined ? undefined : ({ failure: { step: fault } } as BatchResult['failing']);
  return { runs: runs.length, steps: runs.reduce((sum, run) => sum + run, 0), coverage, failing };
}

function workersOf(
  capacity: number,
  run: (batch: Batch) => Promise<BatchResult | undefined>,
  halt = () => {},
): Workers {
  return { capacity, run: (_, batch) => run(batch), halt, close: async () => {} };
}

describe('a campaign', () => {
  it('counts each run once, up to the first fault, in whatever order batches end', async () => {
    const delays = fc.array(fc.nat(6), { minLength: 1 });
    const anyOrder = fc.asyncProperty(
      fc.integer({ min: 1, max: 9 }),
      delays,
      fc.array(fc.nat(300), { maxLength: 3 }),
      async (capacity, turns, faulty) => {
        const workers = workersOf(capacity, async (batch) => {
          for (let turn = turns[batch.first % turns.length]; turn > 0; turn--) await setImmediate();
          return pretend(batch, faulty);
        });
        const { runs, steps, coverage, failing } = await runCampaign(workers, PLAN, { runs: 200, progress: NOTHING });
        expect({ runs, steps, coverage, failing }).toEqual(pretend({ first: 0, end: 200 }, faulty));
      },
    );
    await fc.assert(anyOrder, { seed: 1, numRuns: 40 });
  });

  it('keeps only an unbroken stretch when interrupted, and resumes from its end', async () => {
    const interrupt = new AbortController();
    const cutShort = workersOf(4, async (batch) => {
      if (batch.first < 1200) return pretend(batch);
      interrupt.abort();
      return pretend({ first: batch.first, end: batch.first + 7 });
    });
    const stopped = await runCampaign(cutShort, PLAN, {
      first: 1000,
      runs: 900,
      progress: NOTHING,
      signal: interrupt.signal,
    });
    expect(stopped.runs).toBe(207);
    const resumed = await runCampaign(
      workersOf(2, async (batch) => pretend(batch)),
      PLAN,
      { first: 1000, runs: 900, progress: stopped },
    );
    expect(resumed.coverage).toEqual(pretend({ first: 1000, end: 1900 }).coverage);
  });

  it('reports a fault beyond a batch that the time limit cut off, and does not run far ahead of it', async () => {
    for (const faulty of [[5], []]) {
      let giveUp = (_: undefined) => {};
      let launched = 0;
      const stuck = new Promise<undefined>((resolve) => {
        giveUp = resolve;
      });
      const workers = workersOf(
        2,
        async (batch) => (launched++ === 0 ? stuck : pretend(batch, faulty)),
        () => giveUp(undefined),
      );
      const { failing } = await runCampaign(workers, PLAN, { seconds: 0.3, progress: NOTHING });
      expect(failing?.failure.step).toBe(faulty[0]);
      expect(launched).toBeLessThanOrEqual(16);
    }
  });

  it("passes on a worker's error", async () => {
    const workers = workersOf(3, async (batch) =>
      batch.first > 3 ? Promise.reject(new Error('out of order')) : pretend(batch),
    );
    await expect(runCampaign(workers, PLAN, { runs: 100, progress: NOTHING })).rejects.toThrow('out of order');
  });
});
