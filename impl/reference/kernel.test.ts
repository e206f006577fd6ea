import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { sameState } from '../../model/vocabulary/equality.js';
import type { Step } from '../../model/vocabulary/index.js';
import { PRESETS } from '../../model/vocabulary/index.js';
import { parseSystem, readScenario } from '../../properties/harness/formats/index.js';
import { scenarioOfRun, scenarios } from '../../properties/harness/generation/scenarios.js';
import { contraryChooser, rulesOfSeed } from '../../properties/harness/generation/test-support.js';
import { traceOf } from '../../properties/harness/lockstep/trace.js';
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

it('asks its chooser about every freedom, and only where ties are free', () => {
  const questionsUnder = (rules) => {
    const asked = new Set();
    const kernel = createReferenceKernel((freedom) => asked.add(freedom) && 0);
    const arbitrary = scenarios({ rules });
    for (let run = 0; run < 25; run++) traceOf(kernel, scenarioOfRun(arbitrary, 1, run));
    return [...asked];
  };
  const rules = { ...PRESETS.freertos.rules, waiterOrder: 'priority' };
  expect(new Set([...questionsUnder(rules), ...questionsUnder({ ...rules, timeSlicing: false })]).size).toBe(8);
  expect(questionsUnder({ ...rules, tieBreak: 'fifo' })).toEqual([]);
});

it('goes on alike from a snapshot under any rules', () => {
  for (let seed = 0; seed < 20; seed++) {
    const { system, steps } = scenarioOfRun(scenarios({ rules: rulesOfSeed(seed), interrupts: true }), 1, seed);
    const [plain, restored] = [0, 1].map(() => createReferenceKernel(contraryChooser).boot(system));
    const booted = restored.save();
    for (const step of steps) {
      restored.restore(booted);
      restored.restore(plain.save());
      expect(restored.step(step)).toEqual(plain.step(step));
      expect(sameState(restored.state(), plain.state())).toBe(true);
    }
  }
});
