// Runs a machine with XState's own `transition()` for every event: the baseline for the cache's results and speed.

import { type AnyMachineSnapshot, type AnyStateMachine, initialTransition, type StateValue, transition } from 'xstate';
import type { Message, Request } from '../machines/messages.js';
import type { Cell, Runner } from './cell.js';
import { emittedBy } from './xstate-internals.js';

export function plainRunner(machine: AnyStateMachine): Runner {
  return {
    start: <Context>(context: Context): Cell<Context> => new PlainCell(initialTransition(machine, context)[0]),
  };
}

class PlainCell<Context> implements Cell<Context> {
  readonly value: StateValue;
  readonly context: Context;
  view: unknown;

  constructor(private readonly snapshot: AnyMachineSnapshot) {
    this.value = snapshot.value;
    this.context = snapshot.context;
  }

  withContext(context: Context): Cell<Context> {
    return new PlainCell(this.snapshot.machine.resolveState({ value: this.value, context }));
  }

  react(event: Request, outbox: Message[]): Cell<Context> {
    const [next, actions] = transition(this.snapshot.machine as AnyStateMachine, this.snapshot, event);
    outbox.push(...(emittedBy(actions) as Message[]));
    return new PlainCell(next);
  }
}
