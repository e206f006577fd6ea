import { expect, it } from 'vitest';
import { createModelKernel } from '../../../../model/kernel.js';
import { OpenSpace } from '../open-space.js';
import { Search } from '../search.js';
import { smallSystem } from '../small-system.js';
import { KernelCheck } from './check.js';
import { TreeWalk } from './tree-walk.js';

const model = createModelKernel();
const system = smallSystem({ tasks: [0, 0, 0], counts: [0] });

/** The model, but wrong about a send that finds `waiters` tasks waiting. */
function faulty(waiters) {
  const boot = () => {
    const instance = createModelKernel().boot(system);
    const step = (made) => {
      const isWrong = made.op === 'SF$SEND' && instance.state().semaphores[0].waiters.length === waiters;
      return { ...Object.getPrototypeOf(instance).step.call(instance, made), ...(isWrong && { running: null }) };
    };
    return Object.assign(instance, { step });
  };
  return { name: 'faulty', boot };
}

/** With `helped`, a second walker takes the first pieces of each round, as a thread would. */
async function check(waiters, helped) {
  const search = new Search(
    new OpenSpace(model, system, { calls: ['SF$RCRW', 'SF$SEND'], units: [1, 2], ticks: [1, 3] }),
  );
  const transitions = search.record();
  search.run();
  const offer = (rounds) => {
    for (const round of rounds) {
      const walk = new TreeWalk([createModelKernel(), faulty(waiters)], round);
      for (let piece = 0; piece < 20; piece++) walk.walkPiece();
    }
  };
  const onKernels = new KernelCheck([model, faulty(waiters)], search, {
    interrupt: () => false,
    threads: { engage: () => helped, offer },
  });
  await onKernels.add(transitions);
  await onKernels.finish();
  return { all: search.transitions, run: onKernels.transitions, failed: onKernels.failed, search };
}

it.each([false, true])('runs every transition once (with help: %s)', async (helped) => {
  const { all, run, failed } = await check(9, helped);
  expect({ run, failed }).toEqual({ run: all, failed: undefined });
  expect(all).toBeGreaterThan(5000);
});

it('blames the failing transition that is nearest to boot, whoever walks it', async () => {
  const [alone, helped] = [await check(2, false), await check(2, true)];
  expect(helped.failed).toEqual(alone.failed);
  expect(alone.search.graph.pathTo(alone.failed.state).moves).toHaveLength(2);
});
