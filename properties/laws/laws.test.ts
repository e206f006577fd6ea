import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createNucleusKernel } from '../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../impl/reference/kernel.js';
import { createModelKernel } from '../../model/kernel.js';
import type { InspectableKernel, Step, System } from '../../model/vocabulary/index.js';
import { PRESETS, TERMES_RULES, withRules } from '../../model/vocabulary/index.js';
import { contraryChooser, rulesOfSeed } from '../harness/generation/test-support.js';
import { LAWS, lawsUnder } from './index.js';

interface Fault {
  readonly system?: (system: System) => System;
  readonly step?: (step: Step, system: System, clock: number) => Step;
}

/** The reference kernel behind a layer that garbles what it is given. */
function planted(fault: Fault): InspectableKernel {
  return {
    name: 'faulty',
    boot(system) {
      const instance = createReferenceKernel().boot(fault.system?.(system) ?? system);
      const step = instance.step.bind(instance);
      instance.step = (given) => step(fault.step?.(given, system, instance.state().clock) ?? given);
      return instance;
    },
  };
}

const UNSLICED = { ...PRESETS.threadx.rules, timeSlicing: false };

const FAULTS = [
  {
    claim: 'the number of time chains changes nothing',
    fault: "a delay that ends at its chain's first turn",
    faulty: planted({
      step: (step, { timeChains }) =>
        'ticks' in step && timeChains > 1 ? { ...step, ticks: step.ticks % timeChains } : step,
    }),
  },
  {
    claim: 'shifting the clock and all absolute limits changes nothing',
    fault: 'limits compared as magnitudes',
    faulty: planted({
      step: (step, _, clock) => ('until' in step && step.until < clock ? { ...step, until: clock } : step),
    }),
  },
  {
    claim: 'a step of many ticks is as many single ticks',
    fault: 'a tick count kept in 7 bits',
    faulty: planted({ step: (step) => (step.op === 'tick' ? { ...step, times: (step.times ?? 1) & 0x7f } : step) }),
  },
  {
    claim: 'a table of one row gives strict priority',
    fault: 'a cursor that runs past the end of the table',
    faulty: planted({ system: (system) => ({ ...system, table: [...system.table, system.priorities - 1] }) }),
  },
  {
    claim: 'one class gives round robin',
    fault: 'a chain filled last task first',
    faulty: planted({ system: (system) => ({ ...system, tasks: system.tasks.toReversed() }) }),
  },
  {
    claim: 'the binary table gives halving shares',
    fault: 'a cursor that wraps one row early',
    faulty: planted({ system: (system) => ({ ...system, table: system.table.slice(0, -1) }) }),
  },
  {
    claim: 'busy equals take fair turns',
    rules: PRESETS.threadx.rules,
    fault: 'a slice that never ends',
    faulty: planted({ system: (system) => withRules(system, UNSLICED) }),
  },
  {
    claim: 'ticks alone never take the CPU from a busy task',
    rules: UNSLICED,
    fault: 'slicing that cannot be turned off',
    faulty: planted({ system: (system) => withRules(system, PRESETS.threadx.rules) }),
  },
];

const KERNELS = [
  { kernel: createModelKernel(), numRuns: 15 },
  { kernel: createReferenceKernel(), numRuns: 50 },
  { kernel: createNucleusKernel(), numRuns: 15 },
];

describe.each(lawsUnder(TERMES_RULES))('$name', ({ property }) => {
  it.each(KERNELS)('holds for the $kernel.name', ({ kernel, numRuns }) => {
    fc.assert(property(kernel, TERMES_RULES), { seed: 1986, numRuns });
  });
});

it('each holds for the reference kernel under the other rules that it claims', () => {
  for (let seed = 0; seed < 16; seed++) {
    const rules = rulesOfSeed(seed);
    const kernel = createReferenceKernel(seed % 2 === 0 ? contraryChooser : undefined);
    for (const { property } of lawsUnder(rules)) fc.assert(property(kernel, rules), { seed, numRuns: 3 });
  }
});

it.each(LAWS)('$name: fails on a planted fault', ({ name, property }) => {
  const [{ faulty, rules = TERMES_RULES }] = FAULTS.filter(({ claim }) => claim === name);
  const { errorInstance } = fc.check(property(faulty, rules), { seed: 1986, numRuns: 500, endOnFailure: true });
  expect(errorInstance).toMatchObject({ code: 'ERR_ASSERTION' });
});
