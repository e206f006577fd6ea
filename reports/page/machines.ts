// State coverage: a card for each machine, and behind each transition a shortest scenario that takes it.

import type { ChartTransition, ModelCoverage, Step } from '../../model/vocabulary/index.js';
import type { Playback } from '../../properties/harness/playback/result.js';
import { guardText, prose, stacked } from '../charts/labels.js';
import type { Diagram, Drawing } from '../charts/layout.js';
import { type Annotations, drawDiagram, drawOwnRows } from '../charts/svg.js';
import { isCoverageOf, machineOf } from '../checks/verify/findings.js';
import { counted } from '../text/numbers.js';
import { type Markup, markup } from './markup.js';
import { type Section, viewer } from './page.js';
import { badge, card, coverageBadge, hitCount, SIGNS } from './parts.js';
import { situationList } from './sometimes.js';

/** What depends on the machines alone, and on no run. */
export interface DrawnCharts {
  readonly drawings: readonly Drawing[];
  /** A shortest scenario for each transition, by its id. */
  readonly examples: Readonly<Record<string, Example>>;
}

interface Example {
  readonly steps: readonly Step[];
  readonly playback: Playback;
}

export function machinesSection({ drawings, examples }: DrawnCharts, hits: ModelCoverage): Section {
  const charts = drawings.map(({ chart }) => chart);
  if (!isCoverageOf(charts, hits)) return earlierMachinesSection(hits);
  const dialogs = new Map(Object.keys(examples).map((id, index) => [id, `transition-${index}`]));
  const templates = charts.flatMap((chart) =>
    chart.transitions.map((transition) => {
      const dialog = dialogs.get(transition.id);
      const title = `${transition.source}: ${transition.event}${guardText(chart, transition)}`;
      return (
        dialog &&
        markup`<template id="${dialog}" title="${title}">
        ${aboutTransition(transition, hits.transitions[transition.id])}${example(dialog, transition.id, examples[transition.id])}</template>`
      );
    }),
  );
  return {
    id: 'machines',
    title: 'Statecharts',
    lead: markup`Drawn from the machines that ran. A number is how often a state was entered or a transition taken;
      ${SIGNS.missed} and a dashed line mark what never was. A transition inside a box stays in that state.
      ${dialogs.size > 0 ? 'Pick one to see a shortest scenario that takes it.' : 'Only what these rules and calls can reach is drawn.'}`,
    body: markup`${machineCards(drawings, { hits, dialogs })}${templates}`,
  };
}

/** Today's charts would show the counts of other machines as gaps, or not at all, so those are only listed. */
function earlierMachinesSection({ states, transitions }: ModelCoverage): Section {
  const machines = new Set([...Object.keys(states), ...Object.keys(transitions)].map(machineOf));
  const listed = (hits: ModelCoverage['states'], machine: string): Markup =>
    situationList(Object.fromEntries(Object.entries(hits).filter(([id]) => machineOf(id) === machine)));
  const cards = [...machines].map((machine) =>
    card(
      markup`<span id="machine-${machine}">${machine}</span>`,
      markup`<h4>States</h4>${listed(states, machine)}<h4>Transitions</h4>${listed(transitions, machine)}`,
    ),
  );
  return {
    id: 'machines',
    title: 'Statecharts',
    lead: 'This result is from an earlier version, whose machines were different. Its counts are listed, and not drawn.',
    body: markup`${cards}`,
  };
}

export function machineCards(drawings: readonly Drawing[], annotations: Annotations): Markup {
  return markup`<div class="machines">${drawings.map((drawing) => machineCard(drawing, annotations))}</div>`;
}

function machineCard({ chart, diagrams: all }: Drawing, annotations: Annotations): Markup {
  const { hits } = annotations;
  const diagrams = all.filter(({ rows, boxes }) => rows.length + boxes.length > 0);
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
  const width = Math.max(diagram.width, stacked(rows).width);
  const isRegion = state.parent !== null;
  const name = markup`<h4>${state.name} <small>${hitCount(annotations.hits.states[state.id] ?? 0)}</small></h4>
    <p class="note">${prose(state.description)}</p>`;
  const own = markup`<div class="any-state"><p class="note">In any state</p>${drawOwnRows(diagram, annotations)}</div>`;
  return markup`<div class="${isRegion ? 'region parallel' : 'region'}" style="flex-basis:${width + 28}px">
    ${isRegion && name}<div class="scrolling chart-frame" style="--width:${width}" data-state="${state.id}"
    role="region" tabindex="0" aria-label="Statechart of ${state.id}; + and - zoom">${rows.length > 0 && own}
    ${boxes.length > 0 && drawDiagram(diagram, annotations)}</div></div>`;
}

function aboutTransition({ target, actions }: ChartTransition, taken: number): Markup {
  const leads = target === null ? 'It stays in its state' : markup`It leads to <code>${target}</code>`;
  const does = actions.length > 0 && markup` and does <code>${actions.join(', ')}</code>`;
  const count =
    taken > 0 ? badge('good', `taken ${counted(taken, 'time')}`) : badge('missed', 'never taken in this run');
  return markup`<p>${count} ${leads}${does}.</p>`;
}

function example(id: string, transition: string, { steps, playback }: Example): Markup {
  const how = steps.length === 0 ? 'Booting takes it.' : 'The last step of this shortest scenario takes it.';
  return markup`<p class="note">${how}</p>${viewer(`${id}-playback`, playback, { start: steps.length, transition })}
    <details><summary>As a file for <code>termes replay</code></summary>
    <pre>${JSON.stringify({ system: playback.system, steps })}</pre></details>`;
}
