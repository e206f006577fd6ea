// The text in a statechart, broken into lines and measured. It is set in a fixed-width face, so no browser is needed.

import type { Chart, ChartState, ChartTransition } from '../../model/vocabulary/index.js';

const CHARACTER_WIDTH = 7;
export const LINE_HEIGHT: number = 15;
export const ROW_GAP: number = 3;
export const PADDING: number = 8;
export const TITLE_HEIGHT: number = 28;
/** The room for a hit count, before a transition's text. */
export const COUNT_WIDTH: number = 6 * CHARACTER_WIDTH;

const ARROW_COLUMNS = 30;
const BOX_COLUMNS = 48;

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** A transition as UML writes it: `event [guard] / actions`. The event and guard open the first line. */
export interface Row extends Size {
  readonly transition: ChartTransition;
  readonly guard: string;
  /** What follows the guard on the first line, then the other lines. */
  readonly effects: readonly string[];
}

/** What a state's box holds above any states inside it. */
export interface Heading extends Size {
  readonly notes: readonly string[];
  readonly actions: readonly string[];
  readonly rows: readonly Row[];
}

export function guardText({ transitions }: Chart, transition: ChartTransition): string {
  if (transition.guard !== null) return ` [${transition.guard}]`;
  const { source, event } = transition;
  const hasRivals = transitions.some(
    (other) => other.source === source && other.event === event && other.guard !== null,
  );
  return hasRivals ? ' [else]' : '';
}

/** With no arrow to show where it leads, a row names its target. */
export function rowOf(chart: Chart, transition: ChartTransition, hasArrow: boolean): Row {
  const guard = guardText(chart, transition);
  const trigger = transition.event + guard;
  const target = hasArrow ? undefined : chart.states.find(({ id }) => id === transition.target);
  const words = [...listed('/', transition.actions), ...(target ? [`→ ${target.name}`] : [])];
  const columns = Math.max(hasArrow ? ARROW_COLUMNS : BOX_COLUMNS, trigger.length);
  const oneLine = [trigger, ...words].join(' ');
  const lines = oneLine.length <= columns ? [oneLine] : [trigger, ...wrap(words, columns)];
  return {
    transition,
    guard,
    effects: [lines[0].slice(trigger.length), ...lines.slice(1)],
    width: COUNT_WIDTH + widthOf(lines) + ROW_GAP,
    height: lines.length * LINE_HEIGHT + ROW_GAP,
  };
}

export function headingOf(state: ChartState, rows: readonly Row[]): Heading {
  const actions = [listed('entry /', state.entry), listed('exit /', state.exit)].flatMap((words) =>
    wrap(words, BOX_COLUMNS),
  );
  const description = prose(state.description).split(' ').filter(Boolean);
  const title = state.name.length * (CHARACTER_WIDTH + 1) + COUNT_WIDTH + 2 * PADDING;
  const inner = Math.max(title, widthOf(actions), stacked(rows).width, description.length > 0 ? 230 : 0);
  const notes = wrap(description, Math.floor(inner / (CHARACTER_WIDTH - 1)));
  const body = (notes.length + actions.length) * LINE_HEIGHT + stacked(rows).height;
  return {
    notes,
    actions,
    rows,
    width: inner + 2 * PADDING,
    height: TITLE_HEIGHT + (body > 0 ? body + 1.5 * PADDING : 0),
  };
}

/** A description is written for the source, where a name stands in backticks. */
export function prose(description: string | null): string {
  return (description ?? '').replace(/`([^`]*)`/g, '‘$1’');
}

export function stacked(rows: readonly Size[]): Size {
  return {
    width: Math.max(0, ...rows.map(({ width }) => width)),
    height: rows.reduce((sum, { height }) => sum + height, 0),
  };
}

function listed(opening: string, names: readonly string[]): string[] {
  return names.map((name, index) => `${index === 0 ? `${opening} ` : ''}${name}${index < names.length - 1 ? ',' : ''}`);
}

function wrap(words: readonly string[], columns: number): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < columns) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

function widthOf(lines: readonly string[]): number {
  return CHARACTER_WIDTH * Math.max(0, ...lines.map((line) => line.length));
}
