// A thread that helps to run transitions on the kernels.

import { workerData } from 'piscina';
import { loadKernel } from '../../verify/kernels.js';
import type { Kernels } from './steered.js';
import type { ThreadSpec } from './threads.js';
import { type Round, TreeWalk } from './tree-walk.js';

const { kernels: names, sources }: ThreadSpec = workerData;
const kernels = (await Promise.all(names.map((name) => loadKernel(name, sources)))) as unknown as Kernels;

export default function walk(rounds: readonly Round[]): void {
  for (const round of rounds) {
    const tree = new TreeWalk(kernels, round);
    while (tree.walkPiece());
  }
}
