import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import type { Step } from '../../model/vocabulary/index.js';
import { parseSystem, readScenario } from '../../properties/harness/formats/index.js';
import { createReferenceKernel } from './kernel.js';

const CONFORMANCE = fileURLToPath(new URL('../../examples/conformance/', import.meta.url));

describe.each(readdirSync(CONFORMANCE))('%s', (file) => {
  const { system, steps, trace } = readScenario(CONFORMANCE + file);

  it('gives the recorded trace', () => {
    const instance = createReferenceKernel().boot(system);
    expect(steps.map((step) => instance.step(step))).toStrictEqual(trace);
  });

  it('goes on alike from each snapshot, which later steps leave alone', () => {
    const instance = createReferenceKernel().boot(system);
    const snapshots = steps.map((step) => {
      const snapshot = instance.save();
      instance.step(step);
      return snapshot;
    });
    for (const [from, snapshot] of [...snapshots.entries(), ...snapshots.entries()]) {
      instance.restore(snapshot);
      expect(steps.slice(from).map((step) => instance.step(step))).toStrictEqual(trace?.slice(from));
    }
  });
});

describe('skipping quiet ticks', () => {
  const { system } = parseSystem({
    priorities: 3,
    table: [0, 1, 0],
    clock: 65000,
    tasks: [0, 0, 0, 1, 1, 1, 1, 2].map((priority, index) => ({ name: `t${index}`, priority })),
  });
  const sleeps: Step[] = [700, 700, 40, 65535].map((ticks) => ({ op: 'TS$DLAY', ticks }));

  it.each([13, 14, 15, 16, 699, 700, 701, 65535])('gives what %i single ticks give', (times) => {
    const [skipping, plain] = [0, 1].map(() => createReferenceKernel().boot(system));
    for (const instance of [skipping, plain]) for (const step of sleeps) instance.step(step);
    const returns = Array.from({ length: times }, () => plain.step({ op: 'tick' }).returns).flat();
    expect(skipping.step({ op: 'tick', times }).returns).toEqual(returns);
    expect(skipping.state()).toEqual(plain.state());
  });
});

it('names an object that the system lacks', () => {
  const instance = createReferenceKernel().boot(parseSystem({ tasks: [{ name: 'a' }] }).system);
  expect(() => instance.step({ op: 'TS$SUSP', task: 'nobody' })).toThrow(/nobody/);
});
