// State coverage: a card for each machine, and behind each transition a shortest scenario that takes it.

import type {
  Chart,
  ChartTransition,
  ModelCoverage,
  Scenario,
  TransitionScenarios,
} from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/playback/result.js';
import { guardText, prose, stacked } from '../charts/labels.js';
import { type Diagram, layOut } from '../charts/layout.js';
import { type Annotations, drawDiagram, drawOwnRows } from '../charts/svg.js';
import { type Markup, markup } from '../html/markup.js';
import { type Section, viewer } from '../html/page.js';
import { badge, card, coverageBadge, hitCount, SIGNS } from '../html/parts.js';
import { counted } from '../numbers.js';

interface Example {
  readonly id: string;
  readonly chart: Chart;
  readonly transition: ChartTransition;
  readonly scenario: Scenario;
  readonly playback: Playback;
}

export async function machinesSection(
  charts: readonly Chart[],
  hits: ModelCoverage,
  shortest: TransitionScenarios,
  playOnModel: (scenario: Scenario) => Playback,
): Promise<Section> {
  const examples = charts
    .flatMap((chart) =>
      chart.transitions.map((transition) => ({ chart, transition, scenario: shortest[transition.id] })),
    )
    .filter(({ scenario }) => scenario !== undefined)
    .map(
      (example, index): Example => ({ ...example, id: `transition-${index}`, playback: playOnModel(example.scenario) }),
    );
  const dialogs = new Map(examples.map(({ transition, id }) => [transition.id, id]));
  const templates = examples.map((example) => exampleTemplate(example, hits));
  return {
    id: 'machines',
    title: 'Statecharts',
    lead: markup`Drawn from the machines that ran. A number is how often a state was entered or a transition taken;
      ${SIGNS.missed} and a dashed line mark what never was. A transition inside a box stays in that state. Pick one to see a
      shortest scenario that takes it.`,
    body: markup`${await machineCards(charts, { hits, dialogs })}${templates}`,
  };
}

export async function machineCards(charts: readonly Chart[], annotations: Annotations): Promise<Markup> {
  const cards = await Promise.all(charts.map((chart) => machineCard(chart, annotations)));
  return markup`<div class="machines">${cards}</div>`;
}

async function machineCard(chart: Chart, annotations: Annotations): Promise<Markup> {
  const { hits } = annotations;
  const diagrams = (await layOut(chart)).filter(({ rows, boxes }) => rows.length + boxes.length > 0);
  const states = chart.states.filter(({ id }) => hits.states[id] > 0).length;
  const transitions = chart.transitions.filter(({ id }) => hits.transitions[id] > 0).length;
  return card(
    markup`<span id="machine-${chart.name}">${chart.name}</span> ${coverageBadge(states, chart.states.length, 'states')}
      ${coverageBadge(transitions, chart.transitions.length, 'transitions')}`,
    markup`<p class="note">${prose(chart.description)}</p>
      <div class="regions">${diagrams.map((diagram) => region(diagram, annotations))}</div>`,
    'machine',
  );
}

function region(diagram: Diagram, annotations: Annotations): Markup {
  const { state, rows, boxes } = diagram;
  const basis = `${Math.max(diagram.width, stacked(rows).width) + 28}px`;
  const isRegion = state.parent !== null;
  const name = markup`<h4>${state.name} <small>${hitCount(annotations.hits.states[state.id] ?? 0)}</small></h4>
    <p class="note">${prose(state.description)}</p>`;
  const own = markup`<div class="any-state"><p class="note">In any state</p>${drawOwnRows(diagram, annotations)}</div>`;
  return markup`<div class="${isRegion ? 'region parallel' : 'region'}" style="flex-basis:${basis}">
    ${isRegion && name}<div class="scrolling">${rows.length > 0 && own}
    ${boxes.length > 0 && drawDiagram(diagram, annotations)}</div></div>`;
}

function exampleTemplate({ id, chart, transition, scenario, playback }: Example, hits: ModelCoverage): Markup {
  const { source, event, target, actions } = transition;
  const taken = hits.transitions[transition.id] ?? 0;
  const { system, steps } = scenario;
  const how =
    steps.length === 0
      ? 'Booting takes it.'
      : `Shortest scenario: ${counted(steps.length, 'step')}, of which the last takes it.`;
  return markup`<template id="${id}" title="${source}: ${event}${guardText(chart, transition)}">
    <p>${taken > 0 ? badge('good', `taken ${counted(taken, 'time')}`) : badge('missed', 'never taken in this run')}
      ${target === null ? 'It stays in its state' : markup`It leads to <code>${target}</code>`}${actions.length > 0 && markup` and does <code>${actions.join(', ')}</code>`}. ${how}</p>
    ${viewer(`${id}-playback`, playback, steps.length)}
    <details><summary>As a file for <code>termes replay</code></summary><pre>${JSON.stringify({ system, steps })}</pre></details>
  </template>`;
}
