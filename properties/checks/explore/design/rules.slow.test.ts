import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createReferenceKernel } from '../../../../impl/reference/kernel.js';
import { RULE_VALUES } from '../../../../model/vocabulary/index.js';
import { parseSystem } from '../../../harness/formats/index.js';
import { exploreSystem } from '../explore-system.js';
import { ask, give, model, poll, resume, showsAgain, sleep, suspend, take } from './test-support.js';

const task = fc.constantFrom('a', 'b', 'c');
const again = { on: { timeout: 'top', unavailable: 'top' } };
const piece = fc.oneof(
  fc.constantFrom(take, poll, ask).map((receive) => [receive('s', again), give('s', { inside: 's' })]),
  fc.constantFrom(
    [take('s'), sleep(1), give('s')],
    [sleep(0)],
    [sleep(2)],
    [{ op: 'SF$INIT', semaphore: 's', count: 1 }],
  ),
  fc.constantFrom({ op: 'MB$RCIW' }, { op: 'MB$RCRW', ticks: 1 }).map((receive) => [
    { ...receive, mailbox: 'm', ...again },
    { op: 'MB$SEND', mailbox: 'm' },
  ]),
  task.chain((name) => fc.constantFrom([suspend(name), resume(name)], [resume(name)])),
  fc.record({ op: fc.constant('TS$SPRI'), task, priority: fc.nat(1) }).map((call) => [call]),
);
const program = fc
  .array(piece, { minLength: 1, maxLength: 2 })
  .map((pieces) => pieces.flat().map((each, at) => (at === 0 ? { ...each, label: 'top' } : each)));
const designs = fc.record({
  rules: fc.record(
    Object.fromEntries(Object.entries(RULE_VALUES).map(([name, values]) => [name, fc.constantFrom(...values)])),
  ),
  priorities: fc.constant(2),
  tasks: fc.tuple(
    ...['a', 'b', 'c'].map((name) => fc.record({ name: fc.constant(name), priority: fc.nat(1), program })),
  ),
  semaphores: fc.constant([{ name: 's', count: 1 }]),
  segments: fc.constant([{ name: 'g' }]),
  mailboxes: fc.constant([{ name: 'm', segments: ['g'] }]),
});

it('under any rules the kernels agree on a design, and its faults show again', { timeout: 600_000 }, async () => {
  const kinds = new Set();
  const property = fc.asyncProperty(designs, async (written) => {
    const bounded = { name: 'test', ...parseSystem(written) };
    const { findings } = await exploreSystem(bounded, [model, createReferenceKernel()], { maxStates: 1500 });
    for (const finding of findings) {
      expect(['kernel', 'liveness'], finding.message).not.toContain(finding.kind);
      expect(showsAgain(finding, bounded.design), finding.message).toHaveProperty('shown');
      kinds.add(finding.kind);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
  expect([...kinds]).toEqual(expect.arrayContaining(['deadlock', 'starvation', 'livelock', 'exclusion']));
});
