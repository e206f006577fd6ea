// What is being verified, set up beside the model: our two implementations, an adapter, or a kernel in this process.

import type { NucleusKernel, NucleusSources } from '../../impl/nucleus/kernel.js';
import { createModelKernel, type ModelKernel } from '../../model/kernel.js';
import type { Kernel, Scenario } from '../../model/vocabulary/index.js';
import { type Adapter, startAdapter } from '../adapter/client.js';
import { ADAPTER_NAME, adapterJudge, type Judge, kernelJudge } from '../lockstep/judge.js';
import { runLockstep } from '../lockstep/lockstep.js';
import { coverageSince, type KernelCoverage } from './coverage.js';
import { loadKernel } from './kernels.js';

/** Plain data, so that a worker can set up the same. With neither key, it is our three kernels. */
export interface SubjectSpec {
  readonly adapter?: { readonly command: string; readonly timeoutMs?: number };
  readonly nucleus?: NucleusSources;
}

export interface Subject {
  /** Those in this process, the model first. */
  readonly kernels: readonly Kernel[];
  readonly names: readonly string[];
  readonly adapter?: Adapter;
  readonly judge: Judge;
  /** What the kernels do once in a process. It is counted once, however many processes there are. */
  readonly openingCoverage: KernelCoverage;
  /** Since the last time that it was taken. */
  takeCoverage(): KernelCoverage;
  close(): Promise<void>;
}

const WARM_UP: Scenario = {
  system: {
    priorities: 1,
    table: [0],
    timeChains: 1,
    clock: 0,
    tasks: [{ name: 't1', priority: 0, maxPriority: 0 }],
    semaphores: [],
    segments: [],
    mailboxes: [],
    exchanges: [],
  },
  steps: [],
};

export async function openSubject({ adapter, nucleus }: SubjectSpec = {}): Promise<Subject> {
  const model = createModelKernel();
  if (adapter === undefined)
    return subjectOf(model, [await loadKernel('reference'), await loadKernel('nucleus', nucleus)]);
  const running = startAdapter(adapter.command, { timeoutMs: adapter.timeoutMs });
  return {
    ...subjectOf(model, []),
    names: [model.name, ADAPTER_NAME],
    adapter: running,
    judge: adapterJudge(model, running),
    close: (): Promise<void> => running.close(),
  };
}

export function subjectOf(model: ModelKernel, implementations: readonly Kernel[]): Subject {
  const kernels = [model, ...implementations];
  const nucleus = implementations.find((kernel: Kernel): kernel is NucleusKernel => 'firmware' in kernel);
  const measure = (): KernelCoverage => ({ model: model.coverage(), ...(nucleus && { nucleus: nucleus.coverage() }) });
  // If it fails, so will the first run.
  runLockstep(nucleus ? [nucleus] : [], WARM_UP);
  let taken = measure();
  return {
    kernels,
    names: kernels.map(({ name }: Kernel) => name),
    judge: kernelJudge(kernels),
    openingCoverage: taken,
    takeCoverage(): KernelCoverage {
      const earlier = taken;
      taken = measure();
      return coverageSince(taken, earlier);
    },
    close: async (): Promise<void> => {},
  };
}
