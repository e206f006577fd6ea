// What is being verified, set up beside the model: our two implementations, an adapter, or a kernel in this process.

import { setImmediate } from 'node:timers/promises';
import type { NucleusKernel, NucleusSources } from '../../../impl/nucleus/kernel.js';
import { createModelKernel, type ModelKernel } from '../../../model/kernel.js';
import {
  differingRules,
  type Kernel,
  plainSystem,
  type Rules,
  type Scenario,
  TERMES_RULES,
  withRules,
} from '../../../model/vocabulary/index.js';
import { type Adapter, startAdapter } from '../../harness/adapter/client.js';
import {
  ADAPTER_NAME,
  adapterTest,
  kernelTest,
  type RunOptions,
  type ScenarioTest,
} from '../../harness/lockstep/scenario-test.js';
import { coverageSince, type KernelCoverage } from './coverage.js';
import { loadKernel } from './kernels.js';

/** Plain data, so that a worker can set up the same. With neither key, it is our three kernels. */
export interface SubjectSpec {
  readonly adapter?: { readonly command: string; readonly timeoutMs?: number };
  readonly nucleus?: NucleusSources;
}

export interface KernelsUnderTest {
  /** The kernels in this process, the model first. */
  readonly kernels: readonly Kernel[];
  readonly names: readonly string[];
  readonly adapter?: Adapter;
  readonly test: ScenarioTest;
  /** What the kernels cover while they start up. A campaign counts it once, however many workers it has. */
  readonly openingCoverage: KernelCoverage;
  /** The coverage since the last call. */
  takeCoverage(): KernelCoverage;
  /** The same kernels under those rules: the nucleus drops out, and coverage is that of their machines. */
  under(rules: Rules): KernelsUnderTest;
  close(): Promise<void>;
}

export async function openSubject({ adapter, nucleus }: SubjectSpec = {}): Promise<KernelsUnderTest> {
  const model = createModelKernel();
  if (adapter === undefined)
    return subjectOf(model, [await loadKernel('reference'), await loadKernel('nucleus', nucleus)]);
  const running = startAdapter(adapter.command, { timeoutMs: adapter.timeoutMs });
  const withAdapter = (alone: KernelsUnderTest): KernelsUnderTest => ({
    ...alone,
    names: [model.name, ADAPTER_NAME],
    adapter: running,
    test: adapterTest(model, running),
    under: (rules: Rules): KernelsUnderTest => withAdapter(alone.under(rules)),
    close: (): Promise<void> => running.close(),
  });
  return withAdapter(subjectOf(model, []));
}

export function subjectOf(
  model: ModelKernel,
  implementations: readonly Kernel[],
  rules: Rules = TERMES_RULES,
): KernelsUnderTest {
  const kernels = [model, ...implementations];
  const nucleus = implementations.find((kernel: Kernel): kernel is NucleusKernel => 'firmware' in kernel);
  const measure = (): KernelCoverage => ({
    model: model.coverage(rules),
    ...(nucleus && { nucleus: nucleus.coverage() }),
  });
  const comparesStates = implementations.map((kernel: Kernel) => showsState(kernel, rules)).includes(true);
  let taken = measure();
  const subject: KernelsUnderTest = {
    kernels,
    names: kernels.map(({ name }: Kernel) => name),
    test: { ...kernelTest(kernels), comparesStates },
    openingCoverage: taken,
    takeCoverage(): KernelCoverage {
      const earlier = taken;
      taken = measure();
      return coverageSince(taken, earlier);
    },
    under(others: Rules): KernelsUnderTest {
      if (differingRules(others, rules).length === 0) return subject;
      const kept = implementations.filter((kernel: Kernel) => kernel !== nucleus);
      const changed = subjectOf(model, kept, others);
      // The model has run before, and under no rules but TERMES's does a kernel have a start-up to count.
      return { ...changed, openingCoverage: coverageSince(changed.openingCoverage, changed.openingCoverage) };
    },
    close: async (): Promise<void> => {},
  };
  return subject;
}

/** This boot also runs the kernel's one-time start-up, which so falls into `openingCoverage`. */
function showsState(kernel: Kernel, rules: Rules): boolean {
  try {
    return kernel.boot(withRules(plainSystem('t1'), rules)).state !== undefined;
  } catch {
    // If it matters, the first run reports it.
    return true;
  }
}

const SLICE_MS: number = 10;

/**
 * The same subject, but the event loop gets a turn between scenarios. The main thread works like any other, and must
 * still see Ctrl-C, feed the other threads and renew its locks.
 */
export function responsive(subject: KernelsUnderTest): KernelsUnderTest {
  const { test } = subject;
  // An adapter's answers come through the event loop anyway.
  if (subject.adapter) return subject;
  let due = 0;
  const run = async (scenario: Scenario, options?: RunOptions): ReturnType<ScenarioTest['run']> => {
    if (performance.now() >= due) {
      await setImmediate();
      due = performance.now() + SLICE_MS;
    }
    return test.run(scenario, options);
  };
  return { ...subject, test: { ...test, run }, under: (rules: Rules) => responsive(subject.under(rules)) };
}
