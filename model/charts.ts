// The machines as plain data. @xstate/graph lists their states and transitions, so no list is kept by hand.

import { type DirectedGraphNode, toDirectedGraph } from '@xstate/graph';
import type { AnyStateMachine } from 'xstate';
import { rulesCarried } from './machines/carried-rules.js';
import { chosenMachines } from './machines/chosen/index.js';
import { MACHINES } from './machines/index.js';
import { describeState, describeTransition } from './runtime/xstate-internals.js';
import { areTermesRules, type Chart, type Rules, TERMES_RULES } from './vocabulary/index.js';

function machinesFor(rules: Rules): Readonly<Record<string, AnyStateMachine>> {
  return areTermesRules(rules) ? MACHINES : chosenMachines(rules);
}

const described: WeakMap<Rules, readonly Chart[]> = new WeakMap();

/** Every count of coverage asks for them, so they are kept. */
export function describeCharts(rules: Rules = TERMES_RULES): Chart[] {
  const charts = described.get(rules) ?? chartsUnder(rules);
  described.set(rules, charts);
  return [...charts];
}

function chartsUnder(rules: Rules): Chart[] {
  return Object.values(machinesFor(rules))
    .map(describeChart)
    .map((chart: Chart) => ({
      ...chart,
      transitions: chart.transitions.map((transition) => ({ ...transition, rules: rulesCarried(transition, rules) })),
    }));
}

export function describeChart(machine: AnyStateMachine): Chart {
  const nodes = flatten(toDirectedGraph(machine));
  return {
    name: machine.id,
    description: machine.root.description ?? '',
    states: nodes.map(({ stateNode }) => describeState(stateNode)),
    transitions: nodes.flatMap(({ edges }) => edges.map(({ transition }) => describeTransition(transition))),
  };
}

function flatten(node: DirectedGraphNode): DirectedGraphNode[] {
  return [node, ...node.children.flatMap(flatten)];
}
