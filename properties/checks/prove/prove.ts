// Proves a list of systems, each in one thread, and shrinks the scenario of the first that fails.

import { Firmware } from '../../../impl/nucleus/rig/firmware.js';
import type { NucleusSources } from '../../../impl/nucleus/sources.js';
import type { Scenario } from '../../../model/vocabulary/index.js';
import type { Counterexample } from '../../harness/lockstep/result.js';
import { startPool } from '../../harness/threads/pool.js';
import { openSubject, responsive } from '../verify/subject.js';
import { verifySubject } from '../verify/verify.js';
import type { Finding } from './prove-system.js';
import type { Figures, ProveResult, SystemProof } from './result.js';
import type { ProofSystem } from './systems.js';
import work, { type Job, PATHS, STATUS_FIELDS, STOP, STOPPED, STRUCTURES } from './thread.js';

export interface Progress extends Omit<Figures, 'proofs'> {
  /** Systems that are finished. */
  readonly finished: number;
}

export interface ProveOptions {
  readonly sources?: NucleusSources;
  readonly workers?: number;
  readonly seconds?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

const POLL_MS = 100;

export async function prove(systems: readonly ProofSystem[], options: ProveOptions = {}): Promise<ProveResult> {
  if (systems.length === 0) throw new Error('The proof would be vacuous: it has no system.');
  const began = performance.now();
  // Sources that do not assemble are refused here, as a thread cannot hand on an `InputError`.
  const lines = [...new Firmware(options.sources).instructions.values()];
  const all = await findingsFor(systems, options);
  // What later systems had come to when they were stopped depends on the threads.
  const findings = all.slice(0, all.findIndex((finding) => finding?.scenario) + 1 || all.length);
  const scenario = findings.at(-1)?.scenario;
  const counterexample = scenario && (await shrunk(scenario, options));
  const unreached = scenario ? undefined : findings.find((finding) => finding?.unreached)?.unreached;
  const stopped = options.signal?.aborted ? 'it was interrupted' : 'its time was up';
  const proofs = findings.map((finding, index) => proofOf(systems[index], finding, stopped));
  const sum = (figure: keyof Figures): number => proofs.reduce((total, proof) => total + proof[figure], 0);
  const missed = lines.filter((_, index) => !findings.some((finding) => finding?.ran[index]));
  return {
    formatVersion: 1,
    ok: proofs.every(({ outcome }) => outcome !== 'failed'),
    complete: proofs.every(({ outcome }) => outcome === 'proven'),
    ...{ proofs: sum('proofs'), structures: sum('structures'), paths: sum('paths') },
    seconds: Math.round(performance.now() - began) / 1000,
    systems: proofs,
    instructions: { total: lines.length, run: lines.length - missed.length, missed },
    ...(counterexample && { counterexample }),
    ...(unreached && { unreached }),
  };
}

/** A system that was never begun has none. */
async function findingsFor(systems: readonly ProofSystem[], options: ProveOptions): Promise<(Finding | undefined)[]> {
  const { sources, workers = 1, seconds = Number.POSITIVE_INFINITY, signal, onProgress } = options;
  const newStatus = (): Int32Array => new Int32Array(new SharedArrayBuffer(4 * STATUS_FIELDS));
  const jobs = systems.map((system): Job => ({ system, sources, status: newStatus() }));
  const findings: (Finding | undefined)[] = jobs.map(() => undefined);
  const stopFrom = (first: number): void => {
    for (const { status } of jobs.slice(first)) Atomics.store(status, STOP, 1);
  };
  const total = (field: number): number => jobs.reduce((sum, { status }) => sum + Atomics.load(status, field), 0);
  const deadline = performance.now() + 1000 * seconds;
  const poll = (): void => {
    if (signal?.aborted || performance.now() > deadline) stopFrom(0);
    onProgress?.({ finished: findings.filter(Boolean).length, structures: total(STRUCTURES), paths: total(PATHS) });
  };
  const threads = Math.min(workers, jobs.length);
  const pool = threads > 1 ? await startPool<Job, Finding>(new URL('./thread.js', import.meta.url), threads, {}) : null;
  const timer = setInterval(poll, POLL_MS);
  const waiting = jobs.entries();
  const takeJobs = async (): Promise<void> => {
    for (const [index, job] of waiting) {
      poll();
      if (Atomics.load(job.status, STOP) !== 0) continue;
      findings[index] = await (pool ? pool.run(job) : work(job));
      if (findings[index].scenario) stopFrom(index + 1);
    }
  };
  try {
    await Promise.all(Array.from({ length: threads }, takeJobs));
    return findings;
  } finally {
    clearInterval(timer);
    stopFrom(0);
    await pool?.destroy();
  }
}

function proofOf({ name, shape, calls }: ProofSystem, finding: Finding | undefined, stopped: string): SystemProof {
  const { structures = 0, proofs = 0, paths = 0, scenario, unreached } = finding ?? {};
  const reason = finding === undefined || finding.reason === STOPPED ? stopped : finding.reason;
  const { tasks, priorities: classes, table, timeChains, semaphores, mailboxes, segments, exchanges } = shape;
  return {
    name,
    bounds: {
      ...{ tasks: tasks.length, classes, rows: table.length, timeChains, semaphores: semaphores.length },
      ...{ mailboxes: mailboxes.length, segments: segments.length, exchanges: exchanges.length },
    },
    calls,
    ...{ structures, proofs, paths },
    outcome: scenario || unreached ? 'failed' : reason === undefined ? 'proven' : 'stopped',
    ...(reason !== undefined && { reason }),
  };
}

async function shrunk(scenario: Scenario, { sources, signal }: ProveOptions): Promise<Counterexample> {
  const subject = responsive(await openSubject({ nucleus: sources }));
  const { counterexample } = await verifySubject(subject, { seed: 0, runs: 0, kept: [scenario], signal });
  if (counterexample === undefined) throw new Error('The scenario that the proof found does not fail when run again.');
  return counterexample;
}
