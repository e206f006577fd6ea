// Kernels whose rules are their own secret: the reference kernel, told nothing by the scenarios that it gets.

import fc from 'fast-check';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import {
  type CallName,
  firstBarred,
  type Kernel,
  RULE_VALUES,
  type Rules,
  type Scenario,
  type System,
  withRules,
} from '../../../model/vocabulary/index.js';
import type { AdapterAnswer } from '../../harness/adapter/client.js';
import { seededRandom } from '../../harness/generation/random.js';
import { withoutState } from '../../harness/lockstep/trace.js';
import { asProbed, type Probed } from './prober.js';

export const anyRules: fc.Arbitrary<Rules> = fc.record({
  ...Object.fromEntries(
    Object.entries(RULE_VALUES).map(([name, values]) => [name, fc.constantFrom<unknown>(...values)]),
  ),
  mailboxCapacity: fc.constantFrom(null, 1, 2, 4, 5, 6, 16),
}) as fc.Arbitrary<Rules>;

/** Where its rules leave a choice it takes a random one, the same in every run of a scenario. */
export function kernelWith(rules: Rules, seed: number = 1): Kernel {
  return withoutState({
    name: 'secret',
    boot(system: System) {
      const random = seededRandom(seed + system.tasks.length);
      const kernel = createReferenceKernel((_: unknown, answers: number) => random.between(0, answers - 1));
      return kernel.boot(withRules(system, rules));
    },
  });
}

export function having(calls: readonly CallName[], kernel: Kernel): Probed {
  return {
    async run(scenario: Scenario): Promise<AdapterAnswer> {
      const barred = firstBarred(scenario.steps, calls);
      return barred
        ? { ok: false, failure: { kind: 'lacks', reason: barred.op, stderr: '' } }
        : asProbed(kernel).run(scenario);
    },
  };
}
