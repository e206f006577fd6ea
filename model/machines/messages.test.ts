// `npm run typecheck` reads this file, and fails if one of the wrong messages below comes to compile.

import { expect, it } from 'vitest';
import type { EventFromLogic } from 'xstate';
import type { niceMachine } from '../nice/machine.js';
import type { MACHINES, MachineName } from './index.js';
import { CLOCK, type Message, type Name, SCHEDULER, type SemaphoreEvent, type TaskName } from './messages.js';
import { argument, type ChartOf, field, only } from './typing.js';

const task: TaskName = 'a';
const segment: Name<'segment'> = 'g';

[
  { type: 'yield', to: SCHEDULER },
  { type: 'start', to: task },
  // @ts-expect-error The type is misspelt.
  { type: 'yeild', to: SCHEDULER },
  // @ts-expect-error The clock takes no such message.
  { type: 'yield', to: CLOCK },
  // @ts-expect-error Only a task takes this one.
  { type: 'start', to: segment },
  // @ts-expect-error The priority is missing.
  { type: 'join', to: SCHEDULER, task },
] satisfies Message[];

// @ts-expect-error No machine has lost its type, and so takes any event.
({ type: 'yeild' }) satisfies EventFromLogic<(typeof MACHINES)[MachineName] | typeof niceMachine>;

// @ts-expect-error The chart handles a misspelt event.
({ context: () => ({}), states: { idle: { on: { enqueue: {}, withdrw: {} } } } }) satisfies ChartOf<
  SemaphoreEvent,
  object
>;

it('refuses to read from an event what it does not have', () => {
  const event = { type: 'withdraw', task } as SemaphoreEvent;
  expect(field(event, 'task')).toBe('a');
  expect(() => field(event, 'want')).toThrow("'want' of the event 'withdraw'");
  expect(() => argument(event, 'units')).toThrow("'units' of the event 'withdraw'");
  expect(() => only(event, 'enqueue')).toThrow("'withdraw' for 'enqueue'");
  // @ts-expect-error No event of a semaphore has this field.
  expect(() => field(event, 'segment')).toThrow();
});
