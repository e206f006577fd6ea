// Coverage against steps: a small chart for each kind, which shows whether a longer run would still find more.

import type { GrowthPoint, VerifyResult } from '../../../properties/checks/verify/result.js';
import { type Markup, markup } from '../../page/markup.js';
import type { Section } from '../../page/page.js';
import { card } from '../../page/parts.js';
import { compact, counted } from '../../text/numbers.js';
import type { Measure } from '../findings.js';

const SERIES = ['transitions', 'statuses', 'sometimes'] as const;
const PLOT = { left: 34, right: 336, top: 10, bottom: 140 } as const;

export function growthSection({ growth, steps }: VerifyResult, measures: readonly Measure[]): Section | undefined {
  if (growth.length === 0 || steps === 0) return undefined;
  const charts = SERIES.map((key) => {
    const { title, total } = measures.find((measure) => measure.key === key) as Measure;
    const final = growth[growth.length - 1][key];
    const settled = growth.find((point) => point[key] === final) as GrowthPoint;
    const summary = `${final} of ${total} within ${counted(settled.steps, 'step')}`;
    const points = [...growth.map((point) => [point.steps, point[key]] as const), [steps, final] as const];
    return card(
      markup`${title} <small>${summary}</small>`,
      plot(points, Math.max(total, final), `${title}: ${summary}`),
    );
  });
  return {
    id: 'growth',
    title: 'Growth',
    lead: 'What had been reached after so many steps, on a logarithmic scale. A line that still climbs at its end asks for a longer run.',
    body: markup`<div class="growth">${charts}</div>`,
  };
}

function plot(points: readonly (readonly [steps: number, reached: number])[], total: number, label: string): Markup {
  const decade = (steps: number): number => Math.log10(Math.max(1, steps));
  const first = Math.floor(decade(points[0][0]));
  const last = Math.max(first + 1, decade(points[points.length - 1][0]));
  const x = (steps: number): number =>
    Math.round(PLOT.left + ((PLOT.right - PLOT.left) * (decade(steps) - first)) / (last - first));
  const y = (reached: number): number =>
    Math.round(PLOT.bottom - ((PLOT.bottom - PLOT.top) * reached) / Math.max(1, total));
  // A staircase: between two points, nothing more is known to have been reached.
  const line = points
    .map(([steps, reached], index) => `${x(steps)},${y(points[Math.max(0, index - 1)][1])} ${x(steps)},${y(reached)}`)
    .join(' ');
  const [start, end] = [points[0], points[points.length - 1]];
  const decades = Array.from({ length: Math.floor(last) - first + 1 }, (_, index) => 10 ** (first + index));
  return markup`<svg viewBox="0 0 350 162" role="img" aria-label="${label}">
    ${[0, Math.round(total / 2), total].map(
      (level) => markup`<path class="grid" d="M${PLOT.left} ${y(level)}H${PLOT.right}"/>
        <text x="${PLOT.left - 6}" y="${y(level) + 4}" text-anchor="end">${level}</text>`,
    )}
    ${decades.map((steps) => markup`<text x="${x(steps)}" y="${PLOT.bottom + 17}" text-anchor="middle">${compact(steps)}</text>`)}
    <polygon points="${x(start[0])},${PLOT.bottom} ${line} ${x(end[0])},${PLOT.bottom}"/><polyline points="${line}"/>
    <circle cx="${x(end[0])}" cy="${y(end[1])}" r="3.5"/></svg>`;
}
