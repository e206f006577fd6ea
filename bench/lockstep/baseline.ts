// The three-way check as one would first write it: `fc.commands`, XState's `transition()` and a deep comparison.

import { deepStrictEqual } from 'node:assert';
import fc from 'fast-check';
import {
  type ArgumentName,
  CALL_NAMES,
  CALLS,
  type CallName,
  formatStep,
  type InspectableInstance,
  type InspectableKernel,
  type ObjectArgument,
  type Step,
  type System,
} from '../../model/vocabulary/index.js';
import { LISTS, namesOf } from '../../model/vocabulary/names.js';
import { checkState } from '../../properties/invariants/index.js';

interface Counter {
  steps: number;
}

/** Far above fast-check's default, so that the baseline does not spend its time booting. */
const LONGEST_RUN: number = 200;

function argumentOf(system: System, name: ArgumentName): fc.Arbitrary<string | number> {
  return name in LISTS ? fc.constantFrom(...namesOf(system, name as ObjectArgument)) : fc.nat(5);
}

function stepsOf(system: System): fc.Arbitrary<Step>[] {
  const callOf = (op: CallName): fc.Arbitrary<Step> => {
    const fields = CALLS[op].args.map((name: ArgumentName) => [name, argumentOf(system, name)]);
    const record = fc.record({ op: fc.constant(op), ...Object.fromEntries(fields) }, { noNullPrototype: true });
    return record as fc.Arbitrary<Step>;
  };
  return [...CALL_NAMES.map(callOf), ...Array.from({ length: 6 }, () => fc.constant<Step>({ op: 'tick' }))];
}

function commandOf(system: System, step: Step): fc.Command<Counter, InspectableInstance[]> {
  return {
    check: (): boolean => true,
    toString: (): string => formatStep(step),
    run(counter: Counter, instances: InspectableInstance[]): void {
      const [first, ...others] = instances.map((one: InspectableInstance) => [one.step(step), one.state()] as const);
      for (const other of others) deepStrictEqual(other, first);
      deepStrictEqual(checkState(system, first[1]), undefined);
      counter.steps++;
    },
  };
}

/** Returns the number of steps that it made. */
export function runBaseline(kernels: readonly InspectableKernel[], system: System, runs: number): number {
  const counter = { steps: 0 };
  const commands = stepsOf(system).map((steps: fc.Arbitrary<Step>) =>
    steps.map((step: Step) => commandOf(system, step)),
  );
  const boot = (): { model: Counter; real: InspectableInstance[] } => ({
    model: counter,
    real: kernels.map((kernel: InspectableKernel) => kernel.boot(system)),
  });
  const property = fc.property(fc.commands(commands, { maxCommands: LONGEST_RUN, size: 'max' }), (run) =>
    fc.modelRun(boot, run),
  );
  fc.assert(property, { seed: 1, numRuns: runs });
  return counter.steps;
}
