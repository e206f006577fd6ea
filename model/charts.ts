// The machines as plain data. @xstate/graph lists their states and transitions, so no list is kept by hand.

import { type DirectedGraphNode, toDirectedGraph } from '@xstate/graph';
import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';
import { MACHINES } from './machines/index.js';
import type { Chart, ChartState, ChartTransition } from './vocabulary/index.js';

export function describeCharts(): Chart[] {
  return Object.values(MACHINES).map(describeChart);
}

/** Unique, as two transitions with the same source, event and guard would make the second unreachable. */
export function transitionId({ source, eventType, guard }: AnyTransitionDefinition): string {
  return `${source.id}: ${eventType}${guard === undefined ? '' : ` [${String(guard)}]`}`;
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

function describeState(node: AnyStateNode): ChartState {
  return {
    id: node.id,
    name: node.key,
    kind: node.type as ChartState['kind'],
    parent: node.parent?.id ?? null,
    initial: node.parent?.config.initial === node.key,
    entry: node.entry.map(String),
    exit: node.exit.map(String),
    description: node.description ?? null,
  };
}

function describeTransition(transition: AnyTransitionDefinition): ChartTransition {
  return {
    id: transitionId(transition),
    source: transition.source.id,
    target: transition.target?.[0].id ?? null,
    event: transition.eventType,
    guard: transition.guard === undefined ? null : String(transition.guard),
    actions: transition.actions.map(String),
  };
}
