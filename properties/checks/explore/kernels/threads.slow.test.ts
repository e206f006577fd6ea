import { expect, it } from 'vitest';
import { KERNEL_NAMES, loadKernel } from '../../verify/kernels.js';
import { BUILT_IN } from '../built-in.js';
import { explore } from '../explore.js';

const systems = BUILT_IN.filter(({ name }) => name === 'four tasks on a semaphore');

async function resultWith(count) {
  const kernels = await Promise.all(KERNEL_NAMES.map((name) => loadKernel(name)));
  const result = await explore(systems, kernels, {}, { workers: { count, kernels: KERNEL_NAMES } });
  return JSON.parse(JSON.stringify(result, (key, value) => (key === 'seconds' ? undefined : value)));
}

it('the result does not depend on the number of threads', { timeout: 300_000 }, async () => {
  const alone = await resultWith(1);
  expect(alone).toMatchObject({ ok: true, complete: true });
  expect(await resultWith(3)).toEqual(alone);
});
