// A station's machine as XState runs it, with a count of what it does.

import { createActor, type InspectionEvent } from 'xstate';
import { describeChart } from '../charts.js';
import { activeStateIds, transitionsTaken } from '../runtime/xstate-internals.js';
import type { Chart, ModelCoverage } from '../vocabulary/index.js';
import type { NiceEffect, NiceEvent } from './events.js';
import { niceMachine, type StationInput } from './machine.js';

export interface Station {
  /** Gives what the station does, in order; undefined if the event cannot happen in its state. */
  react(event: NiceEvent): NiceEffect[] | undefined;
}

/** Starts stations, and sums their coverage. */
export class Stations {
  readonly chart: Chart;
  private readonly states: Record<string, number>;
  private readonly transitions: Record<string, number>;

  constructor(private readonly machine: typeof niceMachine = niceMachine) {
    this.chart = describeChart(machine);
    this.states = Object.fromEntries(this.chart.states.map(({ id }) => [id, 0]));
    this.transitions = Object.fromEntries(this.chart.transitions.map(({ id }) => [id, 0]));
  }

  get coverage(): ModelCoverage {
    return { states: { ...this.states }, transitions: { ...this.transitions } };
  }

  start(input: StationInput): Station {
    let effects: NiceEffect[] = [];
    let taken = false;
    const inspect = (inspected: InspectionEvent): void => {
      for (const { id, target } of transitionsTaken(inspected)) {
        taken = true;
        this.transitions[id] += 1;
        if (target !== null) this.states[target] += 1;
      }
    };
    const actor = createActor(this.machine, { input, inspect });
    actor.on('*', (effect: NiceEffect): number => effects.push(effect));
    actor.start();
    for (const id of activeStateIds(actor.getSnapshot())) this.states[id] += 1;
    return {
      react: (event: NiceEvent): NiceEffect[] | undefined => {
        [effects, taken] = [[], false];
        actor.send(event);
        return taken ? effects : undefined;
      },
    };
  }
}
