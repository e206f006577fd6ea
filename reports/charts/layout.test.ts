import { describe, expect, it } from 'vitest';
import { describeCharts } from '../../model/charts.js';
import type { Chart } from '../../model/vocabulary/index.js';
import type { Size } from './labels.js';
import { type Diagram, layOut, type Point } from './layout.js';

type Frame = Point & Size;

const overlap = (a: Frame, b: Frame) =>
  a.x + 1 < b.x + b.width && b.x + 1 < a.x + a.width && a.y + 1 < b.y + b.height && b.y + 1 < a.y + a.height;

const touches = ({ x, y }: Point, frame: Frame) =>
  overlap({ x: x - 3, y: y - 3, width: 6, height: 6 }, frame) &&
  !overlap(
    { x, y, width: 0, height: 0 },
    { x: frame.x + 1, y: frame.y + 1, width: frame.width - 2, height: frame.height - 2 },
  );

const rowsOf = ({ rows, boxes, arrows }: Diagram) => [
  ...rows,
  ...boxes.flatMap(({ heading }) => heading.rows),
  ...arrows.flatMap((arrow) => arrow.rows),
];

describe.each(describeCharts())('the chart of $name', (chart) => {
  const drawing = layOut(chart);

  it('has every state and every transition exactly once', async () => {
    const { diagrams } = await drawing;
    const states = diagrams.flatMap(({ state, boxes }) => [state.id, ...boxes.map((box) => box.state.id)]);
    const transitions = diagrams.flatMap(rowsOf).map(({ transition }) => transition.id);
    expect(states.sort()).toEqual(chart.states.map(({ id }) => id).sort());
    expect(transitions.sort()).toEqual(chart.transitions.map(({ id }) => id).sort());
  });

  it('leads each arrow from its source to its target, and hides no text', async () => {
    for (const { boxes, arrows } of (await drawing).diagrams) {
      const frames = new Map(boxes.map((box) => [box.state.id, box]));
      const labelled = arrows.filter(({ rows }) => rows.length > 0);
      for (const { points, rows } of labelled) {
        const { id, source, target } = rows[0].transition;
        expect(touches(points[0], frames.get(source) as Frame), id).toBe(true);
        expect(touches(points.at(-1) as Point, frames.get(target as string) as Frame), id).toBe(true);
      }
      const solid = [...boxes.filter(({ state }) => state.kind === 'atomic'), ...labelled.map(({ label }) => label)];
      expect(solid.filter((a) => solid.some((b) => a !== b && overlap(a, b)))).toEqual([]);
    }
  });
});

it('names the target of a transition that no arrow can show', async () => {
  const state = { kind: 'atomic', parent: 'm', initial: true, entry: [], exit: [], description: null } as const;
  const chart: Chart = {
    name: 'm',
    description: '',
    states: [
      { ...state, id: 'm', name: 'm', kind: 'compound', parent: null, initial: false },
      { ...state, id: 'm.idle', name: 'idle' },
    ],
    transitions: [{ id: 'm: reset', source: 'm', target: 'm.idle', event: 'reset', guard: null, actions: ['clear'] }],
  };
  const [diagram] = (await layOut(chart)).diagrams;
  expect(diagram.rows.map(({ effects }) => effects)).toEqual([[' / clear → idle']]);
});
