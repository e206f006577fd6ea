// Asks XState what a machine does with an event, given only the state and what the guards answer.
// The guards are replaced by a script and the actions by nothing, so one answer serves every context and payload.

import { type AnyMachineSnapshot, type AnyStateMachine, initialTransition, type StateValue, transition } from 'xstate';
import { activeStateIds, enabledTransitionIds, isBuiltinGuard, namesOf } from './xstate-internals.js';

export interface Probed {
  readonly transitions: readonly string[];
  /** Exit, transition and entry actions, in the order in which XState runs them. */
  readonly actions: readonly string[];
  readonly value: StateValue;
}

export class Probe {
  private readonly machine: AnyStateMachine;
  private readonly snapshots: Map<StateValue, AnyMachineSnapshot> = new Map();
  private script: readonly boolean[] = [];
  private asked: string[] = [];

  constructor(machine: AnyStateMachine) {
    // XState's own guards (stateIn, or, ...) read the state or ask other guards, so they stay.
    const scripted = namesOf(machine, 'guards').filter((name) => !isBuiltinGuard(machine, name));
    this.machine = machine.provide({
      guards: Object.fromEntries(scripted.map((name) => [name, (): boolean => this.answer(name)])),
      actions: Object.fromEntries(namesOf(machine, 'actions').map((name) => [name, (): void => {}])),
    });
  }

  initialValue(): StateValue {
    return initialTransition(this.machine, {})[0].value;
  }

  activeStates(value: StateValue): string[] {
    return activeStateIds(this.snapshot(value));
  }

  /** The guard that XState asks once the script has run out, if it asks another. This is much quicker than `run`. */
  nextGuard(value: StateValue, type: string, script: readonly boolean[]): string | undefined {
    this.script = script;
    this.asked = [];
    enabledTransitionIds(this.machine, this.snapshot(value), type);
    return this.asked[script.length];
  }

  /** Guards past the end of the script answer `false`. */
  run(value: StateValue, type: string, script: readonly boolean[]): Probed {
    const snapshot = this.snapshot(value);
    this.script = script;
    this.asked = [];
    const transitions = enabledTransitionIds(this.machine, snapshot, type);
    this.asked = [];
    const [next, actions] = transition(this.machine, snapshot, { type });
    return {
      transitions,
      actions: (actions as { type: string }[]).map((action) => action.type),
      value: next.value,
    };
  }

  private snapshot(value: StateValue): AnyMachineSnapshot {
    const snapshot = this.snapshots.get(value) ?? this.machine.resolveState({ value, context: {} });
    this.snapshots.set(value, snapshot);
    return snapshot;
  }

  private answer(guard: string): boolean {
    return this.script[this.asked.push(guard) - 1] ?? false;
  }
}
