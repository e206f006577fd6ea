// Draws a placed statechart with its hit counts. What was missed is dashed, bold and marked with a sign.

import type { ModelCoverage } from '../../model/vocabulary/index.js';
import { type Content, classes, type Markup, markup } from '../page/markup.js';
import { hitCount } from '../page/parts.js';
import { counted } from '../text/numbers.js';
import { COUNT_WIDTH, LINE_HEIGHT, PADDING, ROW_GAP, type Row, type Size, stacked, TITLE_HEIGHT } from './labels.js';
import type { Arrow, Box, Diagram, Point } from './layout.js';

export interface Annotations {
  readonly hits: ModelCoverage;
  /** The id of the template that picking each transition opens. */
  readonly dialogs: ReadonlyMap<string, string>;
}

const CORNER = 8;
const BASELINE = 13;

export function drawDiagram(diagram: Diagram, annotations: Annotations): Markup {
  const { state, boxes, arrows } = diagram;
  return picture(
    `The states of ${state.id}`,
    diagram,
    markup`${boxes.map((box) => drawBox(box, annotations))}${arrows.map((arrow) => drawLine(arrow, annotations))}
      ${arrows.map((arrow) => drawLabel(arrow, annotations))}`,
  );
}

/** The transitions of a whole machine or region, which no one box could hold. */
export function drawOwnRows({ state, rows }: Diagram, annotations: Annotations): Markup {
  const size = stacked(rows);
  return picture(
    `Transitions in any state of ${state.id}`,
    size,
    drawRows(rows, { x: 0, y: 0 }, size.width, annotations),
  );
}

/** Its frame sets the scale. */
function picture(label: string, { width, height }: Size, content: Content): Markup {
  return markup`<svg class="chart" role="group" aria-label="${label}" viewBox="0 0 ${width} ${height}"
    style="--own:${width}">${content}</svg>`;
}

function drawBox({ state, heading, text, x, y, width, height }: Box, annotations: Annotations): Markup {
  const hits = annotations.hits.states[state.id] ?? 0;
  const left = text.x + PADDING;
  const top = text.y + PADDING / 2;
  const lines = [
    ...heading.notes.map((line) => ['description', line]),
    ...heading.actions.map((line) => ['effects', line]),
  ];
  const rowsAt = { x: left, y: top + lines.length * LINE_HEIGHT + ROW_GAP };
  return markup`<g class="chart-state ${state.kind} ${classes({ missed: hits === 0 })}" data-state="${state.id}">
    <title>${state.id}: entered ${counted(hits, 'time')}</title>
    <rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${CORNER}"/>
    ${height > TITLE_HEIGHT && markup`<path d="M${x} ${y + TITLE_HEIGHT}h${width}"/>`}
    <text class="name" x="${x + PADDING}" y="${y + 19}">${state.name}</text>
    <text class="hits" x="${x + width - PADDING}" y="${y + 19}">${hitCount(hits)}</text>
    ${lines.map(([kind, line], index) => drawText(kind, line, left, top + index * LINE_HEIGHT))}
    </g>${drawRows(heading.rows, rowsAt, heading.width - 2 * PADDING, annotations)}`;
}

function drawText(kind: string, text: string, x: number, top: number): Markup {
  return markup`<text class="${kind}" x="${x}" y="${top + BASELINE}">${text}</text>`;
}

function drawRows(rows: readonly Row[], { x, y }: Point, width: number, annotations: Annotations): Markup[] {
  return rows.map((row, index) => drawRow(row, { x, y: y + stacked(rows.slice(0, index)).height }, width, annotations));
}

function drawRow(row: Row, { x, y }: Point, width: number, annotations: Annotations): Markup {
  const { transition, guard, height } = row;
  const [beside, ...below] = row.effects;
  const hits = annotations.hits.transitions[transition.id] ?? 0;
  const dialog = annotations.dialogs.get(transition.id);

  return markup`<g class="chart-row ${classes({ missed: hits === 0 })}" transform="translate(${x} ${y})"
    data-transition="${transition.id}" data-rules="${transition.rules?.join(' ')}"
    ${transition.target !== null && markup`data-target="${transition.target}"`} ${dialog && markup`role="button" tabindex="0" data-opens="${dialog}"`}>
    <title>${transition.id}: taken ${counted(hits, 'time')}</title>
    <rect y="0.5" width="${width}" height="${height - 1}" rx="4"/>
    <text class="hits" x="${COUNT_WIDTH - 6}" y="${BASELINE}">${hitCount(hits)}</text>
    <text x="${COUNT_WIDTH}" y="${BASELINE}"><tspan class="event">${transition.event}</tspan>${guard}<tspan class="effects">${beside}</tspan></text>
    ${below.map((text, index) => drawText('effects', text, COUNT_WIDTH, (index + 1) * LINE_HEIGHT))}</g>`;
}

function drawLabel({ rows, label }: Arrow, annotations: Annotations): Content {
  if (rows.length === 0) return false;
  const { x, y, width, height } = label;
  return markup`<rect class="label-ground" x="${x}" y="${y}" width="${width}" height="${height}" rx="4"/>
    ${drawRows(rows, label, width, annotations)}`;
}

function drawLine({ points, rows }: Arrow, { hits }: Annotations): Markup {
  const missed = rows.length > 0 && rows.every(({ transition }) => !hits.transitions[transition.id]);
  const [start] = points;
  const [before, end] = points.slice(-2);
  const angle = Math.round((Math.atan2(end.y - before.y, end.x - before.x) * 180) / Math.PI);
  const ends = rows[0] && `${rows[0].transition.source} ${rows[0].transition.target}`;
  return markup`<g class="chart-arrow ${classes({ missed })}" data-arrow="${ends}"><path d="${roundedPath(points)}"/>
    <polygon points="0,0 -8,4 -8,-4" transform="translate(${place(end)}) rotate(${angle})"/>
    ${rows.length === 0 && markup`<circle cy="-5" r="5" transform="translate(${place(start)})"/>`}</g>`;
}

function roundedPath(points: readonly Point[]): string {
  const corners = points.slice(1, -1).map((corner, index) => {
    const [entry, exit] = [points[index], points[index + 2]].map((neighbour) => towards(corner, neighbour));
    return `L${place(entry)}Q${place(corner)} ${place(exit)}`;
  });
  return `M${place(points[0])}${corners.join('')}L${place(points[points.length - 1])}`;
}

function towards(from: Point, to: Point): Point {
  const share = Math.min(0.5, CORNER / Math.hypot(to.x - from.x, to.y - from.y));
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

function place({ x, y }: Point): string {
  return `${Math.round(x)} ${Math.round(y)}`;
}
