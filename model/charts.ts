// The machines as plain data. @xstate/graph lists their states and transitions, so no list is kept by hand.

import { type DirectedGraphNode, toDirectedGraph } from '@xstate/graph';
import type { AnyStateMachine } from 'xstate';
import { MACHINES } from './machines/index.js';
import { describeState, describeTransition } from './runtime/xstate-internals.js';
import type { Chart } from './vocabulary/index.js';

export function describeCharts(): Chart[] {
  return Object.values(MACHINES).map(describeChart);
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
