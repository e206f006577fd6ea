// An exchange's ring. The abstract state counts positions and does not place them, so the ring is drawn from its
// oldest position, at the top; the margins then fall where the counter would reach them.

import type { ExchangeDeclaration, ExchangeState } from '../../model/vocabulary/index.js';
import { type Markup, markup } from '../page/markup.js';

/** Each region has its own thickness as well as its own colour. */
const REGIONS = [
  { name: 'held', inner: 34, outer: 58 },
  { name: 'filled', inner: 39, outer: 53 },
  { name: 'free', inner: 44, outer: 48 },
] as const;

/** More positions than this are too thin to draw one by one. */
const MOST_SEPARATE = 48;

export function renderRing({ size, low, high }: ExchangeDeclaration, { held, filled }: ExchangeState): Markup {
  const bounds = [0, held, held + filled, size].map((bound) => Math.max(0, Math.min(size, bound)));
  const counts = [held, filled, size - held - filled];
  const summary = `${held} held, ${filled} filled and ${counts[2]} free of ${size}; margins ${low} and ${high}`;
  const arcs = REGIONS.map(({ name, inner, outer }, index) => {
    const outline = pieces(bounds[index], bounds[index + 1], size).map(([from, to]) => sector(from, to, inner, outer));
    return markup`<path class="${name}" d="${outline.join('')}"/>`;
  });
  const crowded = (high - low) / size < 0.1 && low / size < 0.5 === high / size < 0.5;
  return markup`<div class="ring"><svg viewBox="-112 -88 224 176" role="img" aria-label="${summary}">
      ${arcs}${margin(low / size, `low ${low}`, crowded ? -1 : 0)}${margin(high / size, `high ${high}`, crowded ? 1 : 0)}
      <text class="counter" y="3">${held + filled}</text><text class="capacity" y="17">of ${size}</text>
    </svg>
    <ul class="legend">${REGIONS.map(
      ({ name }, index) => markup`<li><span class="swatch ${name}"></span>${counts[index]} ${name}</li>`,
    )}</ul></div>`;
}

/** The stretches to draw for the positions from `from` up to `to`, as parts of a turn. */
function pieces(from: number, to: number, size: number): [number, number][] {
  if (to <= from) return [];
  if (size > MOST_SEPARATE) return [[from / size, to / size - 0.001]];
  const gap = 0.004;
  return Array.from({ length: to - from }, (_, index) => [
    (from + index) / size + gap,
    (from + index + 1) / size - gap,
  ]);
}

function sector(from: number, to: number, inner: number, outer: number): string {
  const large = to - from > 0.5 ? 1 : 0;
  const out = `M${point(from, outer)}A${outer} ${outer} 0 ${large} 1 ${point(to, outer)}`;
  return `${out}L${point(to, inner)}A${inner} ${inner} 0 ${large} 0 ${point(from, inner)}Z`;
}

/** Labels of margins that lie close together are moved apart, the one up and the other down. */
function margin(turn: number, label: string, nudge: number): Markup {
  const [x, y] = point(turn, 71);
  const side = turn < 0.5 ? 1 : -1;
  return markup`<path class="margin" d="M${point(turn, 30).join()}L${point(turn, 65).join()}"/>
    <text class="margin-label" x="${x + 3 * side}" y="${y + 4 + 6 * side * nudge}"
      text-anchor="${side > 0 ? 'start' : 'end'}">${label}</text>`;
}

function point(turn: number, radius: number): [number, number] {
  const angle = 2 * Math.PI * turn;
  return [Math.round(10 * radius * Math.sin(angle)) / 10, Math.round(-10 * radius * Math.cos(angle)) / 10];
}
