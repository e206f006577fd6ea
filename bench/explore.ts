// Our search of the model alone, without invariants, against @xstate/graph's of the same system on the same model.

import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createModelKernel } from '../model/kernel.js';
import { BUILT_IN } from '../properties/checks/explore/built-in.js';
import type { BoundedSystem } from '../properties/checks/explore/explore-system.js';
import { OpenSpace } from '../properties/checks/explore/open-space.js';
import { countByXStateGraph } from '../properties/checks/explore/paths/logic.js';
import { Search } from '../properties/checks/explore/search.js';
import type { Benchmark, Comparison } from './benchmark.js';

// The first is as large as @xstate/graph can take in a few seconds; the second is our largest.
const COMPARED: string = 'four tasks on a semaphore';
const LARGE: string = 'a semaphore and a mailbox';
const BYTES_ALLOWED: number = 200;

export const measure: Benchmark = async (): Promise<Comparison[]> => {
  const memoryBefore = bytesInUse();
  const large = timed(() => search(LARGE));
  const bytes = (bytesInUse() - memoryBefore) / large.value.graph.store.size;

  const ours = timed(() => search(COMPARED));
  const theirs = timed(() => countByXStateGraph(createModelKernel(), spaceOf(COMPARED)));
  const { states } = theirs.value;
  if (states !== ours.value.graph.store.size) throw new Error('The two searches did not find the same states.');

  const speed = { unit: 'states/s', baseline: states / theirs.seconds, goal: { atLeast: 10 } };
  return [
    { name: 'exploration', ...speed, ours: states / ours.seconds, against: '@xstate/graph, same system' },
    {
      name: 'exploration, largest system',
      ...speed,
      ours: large.value.graph.store.size / large.seconds,
      against: '@xstate/graph, smaller system',
    },
    {
      name: 'exploration, memory with edges',
      unit: 'bytes/state',
      ours: bytes,
      baseline: BYTES_ALLOWED,
      against: 'the most allowed',
      goal: { atMost: 1 },
    },
  ];
};

function spaceOf(name: string): OpenSpace {
  const { system, alphabet = {} } = BUILT_IN.find((subject) => subject.name === name) as BoundedSystem;
  return new OpenSpace(createModelKernel(), system, alphabet);
}

/** From nothing: filling the model's caches is part of the cost. */
function search(name: string): Search {
  const made = new Search(spaceOf(name));
  made.run();
  return made;
}

function timed<Value>(compute: () => Value): { value: Value; seconds: number } {
  const start = process.cpuUsage();
  const value = compute();
  const { user, system } = process.cpuUsage(start);
  return { value, seconds: (user + system) / 1e6 };
}

function bytesInUse(): number {
  setFlagsFromString('--expose-gc');
  const collect: () => void = runInNewContext('gc');
  // Twice, as the buffers that one collection finds dead are freed in the background until the next.
  collect();
  collect();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
