// Laws need no model: each compares a kernel with itself, or with a claim of the paper. So they would catch even a
// misreading of the rules that all three kernels share.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createNucleusKernel } from '../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../impl/reference/kernel.js';
import { createModelKernel } from '../../model/kernel.js';
import type { InspectableKernel, Step, System } from '../../model/vocabulary/index.js';
import { binaryTableHalvesShares, oneClassGivesRoundRobin, oneRowGivesStrictPriority } from './tables.js';
import { manyTicksAreSingleTicks, shiftingTheClockChangesNothing, timeChainsChangeNothing } from './time.js';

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

const LAWS = [
  {
    claim: 'the number of time chains changes nothing',
    law: timeChainsChangeNothing,
    fault: "a delay that ends at its chain's first turn",
    faulty: planted({
      step: (step, { timeChains }) =>
        'ticks' in step && timeChains > 1 ? { ...step, ticks: step.ticks % timeChains } : step,
    }),
  },
  {
    claim: 'shifting the clock and all absolute limits changes nothing',
    law: shiftingTheClockChangesNothing,
    fault: 'limits compared as magnitudes',
    faulty: planted({
      step: (step, _, clock) => ('until' in step && step.until < clock ? { ...step, until: clock } : step),
    }),
  },
  {
    claim: 'a step of many ticks is as many single ticks',
    law: manyTicksAreSingleTicks,
    fault: 'a tick count kept in 7 bits',
    faulty: planted({ step: (step) => (step.op === 'tick' ? { ...step, times: (step.times ?? 1) & 0x7f } : step) }),
  },
  {
    claim: 'a table of one row gives strict priority',
    law: oneRowGivesStrictPriority,
    fault: 'a cursor that runs past the end of the table',
    faulty: planted({ system: (system) => ({ ...system, table: [...system.table, system.priorities - 1] }) }),
  },
  {
    claim: 'one class gives round robin',
    law: oneClassGivesRoundRobin,
    fault: 'a chain filled last task first',
    faulty: planted({ system: (system) => ({ ...system, tasks: system.tasks.toReversed() }) }),
  },
  {
    claim: 'the binary table gives halving shares',
    law: binaryTableHalvesShares,
    fault: 'a cursor that wraps one row early',
    faulty: planted({ system: (system) => ({ ...system, table: system.table.slice(0, -1) }) }),
  },
];

const KERNELS = [
  { kernel: createModelKernel(), numRuns: 15 },
  { kernel: createReferenceKernel(), numRuns: 50 },
  { kernel: createNucleusKernel(), numRuns: 15 },
];

describe.each(LAWS)('$claim', ({ law, fault, faulty }) => {
  const on = (kernel: InspectableKernel) => law(kernel) as fc.IProperty<unknown[]>;

  it.each(KERNELS)('holds for the $kernel.name', ({ kernel, numRuns }) => {
    fc.assert(on(kernel), { seed: 1986, numRuns });
  });

  it(`fails on ${fault}`, () => {
    const { errorInstance } = fc.check(on(faulty), { seed: 1986, numRuns: 500, endOnFailure: true });
    expect(errorInstance).toMatchObject({ code: 'ERR_ASSERTION' });
  });
});
