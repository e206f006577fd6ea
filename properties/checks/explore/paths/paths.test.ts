import { describe, expect, it } from 'vitest';
import { createNucleusKernel } from '../../../../impl/nucleus/kernel.js';
import { createReferenceKernel } from '../../../../impl/reference/kernel.js';
import { describeCharts } from '../../../../model/charts.js';
import { createModelKernel } from '../../../../model/kernel.js';
import type { Scenario } from '../../../../model/vocabulary/index.js';
import { runLockstep } from '../../../harness/lockstep/lockstep.js';
import { COVERING_SYSTEMS } from './covering-systems.js';
import { forEachPath, shortestScenarios } from './shortest.js';

const walker = createModelKernel();
const implementations = [createReferenceKernel(), createNucleusKernel()];

function pathsThrough(machine: string) {
  const paths: Scenario[] = [];
  for (const covering of COVERING_SYSTEMS)
    if (covering.machine === machine) forEachPath(walker, covering, (path) => paths.push(path));
  return paths;
}

describe('the paths that @xstate/graph finds', () => {
  it('run alike on the reference kernel and the nucleus, and reach every state and transition', () => {
    const model = createModelKernel();
    for (const { name } of describeCharts()) {
      const paths = pathsThrough(name);
      expect(paths.length, name).toBeGreaterThan(10);
      for (const path of paths) expect(runLockstep([model, ...implementations], path)).toBeUndefined();
    }
    const { states, transitions } = model.coverage();
    expect(Object.entries({ ...states, ...transitions }).filter(([, hits]) => hits === 0)).toEqual([]);
  });

  it('show a kernel that differs on one transition', () => {
    const wrong = createModelKernel({ provide: { mailbox: { guards: { isLastWaiter: () => true } } } });
    const kernels = [...implementations, wrong];
    expect(pathsThrough('mailbox').some((path) => runLockstep(kernels, path)?.blamed.includes('model'))).toBe(true);
  });
});

describe('the shortest scenarios', () => {
  const shortest = shortestScenarios();

  it('are there for every transition, whose ids are all different', () => {
    const ids = describeCharts().flatMap(({ transitions }) => transitions.map(({ id }) => id));
    expect(Object.keys(shortest).sort()).toEqual(ids.sort());
  });

  it('take their transition in the last step, and not before', () => {
    let taken: string[] = [];
    const model = createModelKernel({ onTransitions: (ids) => taken.push(...ids) });
    for (const [id, { system, steps }] of Object.entries(shortest)) {
      taken = [];
      const instance = model.boot(system);
      for (const step of steps) {
        expect(taken, id).not.toContain(id);
        instance.step(step);
      }
      expect(taken).toContain(id);
    }
  });
});
