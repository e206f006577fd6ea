import { expect, it } from 'vitest';
import { createReferenceKernel } from '../../../impl/reference/kernel.js';
import type { TaskCall } from '../../../model/vocabulary/index.js';
import { serialOrders } from '../../harness/linearizability/lazy-orders.js';
import type { Call, Interrupt } from './events.js';
import { ScenarioTest } from './model-check.js';
import { Program } from './program.js';
import { imageOf } from './test-support.js';

const interrupt = (step: Interrupt['step']): Interrupt => ({ step, status: null, lineChanges: [] });

function call(task: string, step: TaskCall): Call {
  const progress = { lineChanges: [], mayBeUnmade: true, allowed: [], waited: false, returned: null };
  return { task, step, began: 0, site: 0, returnTo: 0, stackAfter: 0, ...progress };
}

it('all orders of overlapping events are tried, each once', () => {
  const steps = [
    { op: 'tick' },
    { op: 'IT$SIGN', exchange: 'x' },
    { op: 'tick' },
    { op: 'IT$SIGN', exchange: 'y' },
  ] as const;
  const interrupts = steps.map(interrupt);
  const orders = [...serialOrders(null, interrupts)].map((order) => JSON.stringify(order));
  expect([orders.length, new Set(orders).size, orders[0]]).toEqual([12, 12, JSON.stringify(interrupts)]);
});

it('allows either result when a send and a timeout leave the same state, and no third', () => {
  const tasks = ['taker', 'giver'].map((name) => ({ name, entry: 'MAIN' }));
  const image = imageOf({ tasks, semaphores: [{ name: 'sem' }] }, 'PUBLIC MAIN | MAIN: JMP MAIN');
  const receive = call('taker', { op: 'SF$RCRW', semaphore: 'sem', units: 1, ticks: 1 });
  const send = call('giver', { op: 'SF$SEND', semaphore: 'sem', units: 1 });
  const judge = new ScenarioTest(new Program(image), new Map([receive, send].map((each) => [each.task, each])));
  const actual = createReferenceKernel().boot(image.description.system);
  const returning = (returned: number) =>
    judge.settle({ call: { ...receive, returned }, interrupts: [], running: 'taker' }, null);

  actual.step(receive.step);
  expect(judge.settle({ call: receive, interrupts: [], running: 'giver' }, actual.state())).toBeNull();
  actual.step({ op: 'tick' });
  expect(
    judge.settle({ call: send, interrupts: [interrupt({ op: 'tick' })], running: 'taker' }, actual.state()),
  ).toBeNull();

  expect([returning(0), returning(1)]).toEqual([null, null]);
  expect(returning(3)).toBe('SF$RCRW(sem, 1, 1) returned reset, where the model gives timeout or ok');
});
