// Places a machine's states and arrows with ELK. Each region of a parallel machine is placed by itself, so that a
// page can wrap them to its width.

import { createRequire } from 'node:module';
import type { ELK, ElkExtendedEdge, ElkNode, ElkPoint } from 'elkjs';
import type { Chart, ChartState, ChartTransition } from '../../model/vocabulary/index.js';
import { type Heading, headingOf, PADDING, type Row, rowOf, type Size, stacked, TITLE_HEIGHT } from './labels.js';

export type Point = ElkPoint;

export interface Box extends Point, Size {
  readonly state: ChartState;
  readonly heading: Heading;
  /** Where the text under its name begins. */
  readonly text: Point;
}

/** All the transitions from one state to another share an arrow. One with no rows marks an initial state. */
export interface Arrow {
  readonly points: readonly Point[];
  readonly label: Point & Size;
  readonly rows: readonly Row[];
}

export interface Diagram extends Size {
  /** The machine or the region that is drawn. */
  readonly state: ChartState;
  /** Its own transitions, which hold in any of its states. */
  readonly rows: readonly Row[];
  readonly boxes: readonly Box[];
  readonly arrows: readonly Arrow[];
}

export interface Drawing {
  readonly chart: Chart;
  readonly diagrams: readonly Diagram[];
}

const START_SIZE = 10;

const SPACING = {
  'elk.spacing.nodeNode': '24',
  'elk.spacing.edgeNode': '16',
  'elk.spacing.edgeEdge': '14',
  'elk.spacing.edgeLabel': '3',
  'elk.layered.spacing.nodeNodeBetweenLayers': '16',
  'elk.layered.spacing.edgeNodeBetweenLayers': '14',
  'elk.layered.nodePlacement.strategy': 'NETWORK_SIMPLEX',
  'elk.layered.cycleBreaking.strategy': 'DEPTH_FIRST',
};

const WHOLE_DIAGRAM = {
  ...SPACING,
  'elk.algorithm': 'layered',
  'elk.direction': 'DOWN',
  'elk.layered.thoroughness': '3',
  'elk.hierarchyHandling': 'INCLUDE_CHILDREN',
  'elk.json.shapeCoords': 'ROOT',
  'elk.json.edgeCoords': 'ROOT',
  'elk.padding': '[top=4,left=4,bottom=4,right=4]',
};

let elk: ELK | undefined;

export async function layOut(chart: Chart): Promise<Drawing> {
  const [root] = chart.states;
  if (root.kind !== 'parallel') return { chart, diagrams: [await layOutRegion(chart, root)] };
  const rows = chart.transitions.filter(({ source }) => source === root.id).map((own) => rowOf(chart, own, false));
  const regions = await Promise.all(childrenOf(chart, root).map((region) => layOutRegion(chart, region)));
  return { chart, diagrams: [...regions, { state: root, rows, boxes: [], arrows: [], width: 0, height: 0 }] };
}

async function layOutRegion(chart: Chart, region: ChartState): Promise<Diagram> {
  const states = chart.states.filter(({ id }) => isWithin(id, region.id));
  const hasArrow = ({ source, target }: ChartTransition): boolean =>
    target !== null &&
    [source, target].every((id) => isWithin(id, region.id)) &&
    !(source === target || isWithin(source, target) || isWithin(target, source));
  const ownRows = (state: ChartState): Row[] =>
    chart.transitions.filter((own) => own.source === state.id && !hasArrow(own)).map((own) => rowOf(chart, own, false));
  const headings = new Map(states.map((state) => [state.id, headingOf(state, ownRows(state))]));
  const bundles = bundled(chart.transitions.filter(hasArrow).map((transition) => rowOf(chart, transition, true)));

  // ELK is loaded late, as most reports reuse a layout, and by `require`, as `import` would scan its 1.6 MB first.
  elk ??= new (createRequire(import.meta.url)('elkjs/lib/elk.bundled.js'))() as ELK;
  const graph = await elk.layout<ElkNode>({
    id: region.id,
    layoutOptions: WHOLE_DIAGRAM,
    children: nodesIn(chart, region, headings),
    edges: [...states.filter(({ initial }) => initial).map(startEdge), ...[...bundles].map(labelledEdge)],
  });

  const placed = new Map(descendants(graph).map((node) => [node.id, frameOf(node)]));
  const boxOf = (state: ChartState): Box => {
    const frame = placed.get(state.id) as Point & Size;
    const text = placed.get(`text of ${state.id}`) ?? { x: frame.x, y: frame.y + TITLE_HEIGHT };
    return { ...frame, state, text, heading: headings.get(state.id) as Heading };
  };
  return {
    ...frameOf(graph),
    state: region,
    rows: ownRows(region),
    boxes: states.map(boxOf),
    arrows: (graph.edges ?? []).map(({ id, sections = [], labels = [] }) => ({
      points: sections.flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint]),
      label: frameOf(labels[0] ?? {}),
      rows: bundles.get(id) ?? [],
    })),
  };
}

function nodesIn(chart: Chart, parent: ChartState, headings: ReadonlyMap<string, Heading>): ElkNode[] {
  const children = childrenOf(chart, parent);
  const starts = children.filter(({ initial }) => initial).map(({ id }) => `start of ${id}`);
  const nodes = children.map((state): ElkNode => {
    const { width, height } = headings.get(state.id) as Heading;
    if (state.kind === 'atomic') return { id: state.id, width, height };
    const layoutOptions = { ...SPACING, 'elk.padding': `[top=${TITLE_HEIGHT + PADDING},left=12,bottom=12,right=12]` };
    // What is written in a state with states inside is placed as one of them, so that no arrow crosses it.
    const text = { id: `text of ${state.id}`, width, height: height - TITLE_HEIGHT };
    return { id: state.id, layoutOptions, children: [text, ...nodesIn(chart, state, headings)] };
  });
  return [...starts.map((id) => ({ id, width: START_SIZE, height: START_SIZE })), ...nodes];
}

function startEdge({ id }: ChartState): ElkExtendedEdge {
  return { id: `into ${id}`, sources: [`start of ${id}`], targets: [id] };
}

function labelledEdge([id, rows]: readonly [string, readonly Row[]]): ElkExtendedEdge {
  const { source, target } = rows[0].transition;
  const label = { text: id, ...stacked(rows), layoutOptions: { 'elk.edgeLabels.inline': 'true' } };
  return { id, sources: [source], targets: [target as string], labels: [label] };
}

function bundled(rows: readonly Row[]): Map<string, Row[]> {
  const bundles = new Map<string, Row[]>();
  for (const row of rows) {
    const key = `${row.transition.source} to ${row.transition.target}`;
    bundles.set(key, [...(bundles.get(key) ?? []), row]);
  }
  return bundles;
}

function childrenOf({ states }: Chart, { id }: ChartState): ChartState[] {
  return states.filter(({ parent }) => parent === id);
}

function isWithin(id: string, ancestor: string): boolean {
  return id.startsWith(`${ancestor}.`);
}

function descendants({ children = [] }: ElkNode): ElkNode[] {
  return children.flatMap((child) => [child, ...descendants(child)]);
}

function frameOf({ x = 0, y = 0, width = 0, height = 0 }: Partial<Point & Size>): Point & Size {
  return { x: Math.round(x), y: Math.round(y), width: Math.ceil(width), height: Math.ceil(height) };
}
