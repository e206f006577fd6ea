import type { Losses, Proven, Spread, Timing, TimingResult } from '../../../properties/checks/timing/result.js';
import { type Content, type Markup, markup } from '../../page/markup.js';
import type { Section } from '../../page/page.js';
import { badge, barred, type Column, card, table } from '../../page/parts.js';
import { counted, grouped } from '../../text/numbers.js';
import type { Check } from '../findings.js';
import type { CheckReport } from '../index.js';
import {
  type Row as Cells,
  caveats,
  formulaRows,
  isOver,
  PATH_TITLES,
  type PathName,
  pathRows,
  provenCell,
  reasons,
} from './proven.js';

export const timing: CheckReport<TimingResult> = { verdict, sections: (result) => [timingSection(result)] };

function verdict(result: TimingResult): Check {
  const { ok, codeBytes, tickSwitch, maxInterruptsOff, proven } = result;
  const common = { command: 'timing', section: 'timing' };
  if (!ok) return { ...common, outcome: 'fault', summary: reasons(result).join(' ') };
  const bound = proven?.maxInterruptsOff ?? null;
  const off = bound === null ? `${grouped(maxInterruptsOff)}, as observed` : `${grouped(bound)} on every path`;
  const summary = `${grouped(codeBytes)} bytes; ${grouped(tickSwitch)} T-states for a tick with a switch; interrupts off for at most ${off}.`;
  return { ...common, outcome: 'held', summary: [summary, ...(proven?.unproven ?? [])].join(' ') };
}

function timingSection(result: TimingResult): Section {
  return {
    id: 'timing',
    title: 'Timing',
    lead: 'Observed, unless called proven. Times are T-states in the nucleus, without users’ routines; 3,072 make a millisecond.',
    body: markup`<div class="columns">
      <div class="stack">${bounds(result)}${sizes(result)}${timeChains(result)}</div>${calls(result)}</div>
      <div class="columns">${worstCases(result)}${freeRuns(result)}</div>${result.proven && provenCards(result, result.proven)}`,
  };
}

function provenCards(result: TimingResult, proven: Proven): Markup {
  const columns = (titles: Cells, firstFigure: number): Column<Cells>[] =>
    titles.map((title, index) => ({ title, numeric: index >= firstFigure, cell: (row) => row[index] }));
  const [heading, ...rows] = formulaRows(result, proven);
  const path = (name: PathName): Markup =>
    tableCard(
      PATH_TITLES[name][0],
      columns(['line', 'instruction', PATH_TITLES[name][1]], 2),
      pathRows(proven.paths[name]),
    );
  const formulas = tableCard('Proven for every path', columns(heading, 2), rows, caveats(proven).join(' '));
  return markup`${formulas}<div class="columns">${path('maxInterruptsOff')}
    <div class="stack">${path('taskStack')}${path('systemStack')}</div></div>`;
}

function tableCard<Row>(title: string, columns: readonly Column<Row>[], rows: readonly Row[], note?: string): Markup {
  return card(title, markup`${table(title, columns, rows)}${note && markup`<p class="note">${note}</p>`}`);
}

function byTaskCount<Row>({ taskCounts }: TimingResult, cell: (row: Row, index: number) => Content): Column<Row>[] {
  return taskCounts.map((count, index) => ({
    title: `${count} tasks`,
    numeric: true,
    cell: (row) => cell(row, index),
  }));
}

function bounds(result: TimingResult): Markup {
  return tableCard(
    'Bounds',
    [
      { title: 'bound', cell: ({ name, unit }) => markup`${name} <small>${unit}</small>` },
      { title: 'limit', numeric: true, cell: ({ limit }) => grouped(limit) },
      {
        title: 'measured',
        numeric: true,
        cell: ({ measured, limit }) => badge(measured <= limit ? 'good' : 'bad', grouped(measured)),
      },
      {
        title: 'proven',
        numeric: true,
        cell: (bound) => {
          const tone = bound.proven === null ? 'missed' : 'good';
          return bound.proven === undefined ? '' : badge(isOver(bound) ? 'bad' : tone, provenCell(bound));
        },
      },
    ],
    result.bounds,
  );
}

function sizes({ modules, codeBytes }: TimingResult): Markup {
  const largest = Math.max(...modules.map(({ bytes }) => bytes));
  return tableCard(
    `Size: ${counted(codeBytes, 'byte')}`,
    [
      { title: 'module', cell: ({ file }) => markup`<code>${file}</code>` },
      { title: 'bytes', numeric: true, cell: ({ bytes }) => barred(bytes, largest) },
    ],
    modules,
  );
}

function calls(result: TimingResult): Markup {
  const spread = ({ best, worst }: Spread): string =>
    best === worst ? grouped(best) : `${grouped(best)}–${grouped(worst)}`;
  const timed: [string, Pick<Timing, 'byTasks'>][] = [
    ['tick', result.tick],
    ['interrupt to task', result.latency],
    ['interrupts off', { byTasks: result.interruptsOff.map((worst) => ({ best: worst, worst })) }],
    ...Object.entries(result.calls),
  ];
  type Row = (typeof timed)[number];
  return tableCard<Row>(
    'Best and worst',
    [
      { title: 'operation', cell: ([name]) => name },
      ...byTaskCount<Row>(result, ([, { byTasks }], index) => spread(byTasks[index])),
    ],
    timed,
  );
}

function worstCases(result: TimingResult): Markup {
  type Row = TimingResult['worstCases'][number];
  return tableCard<Row>(
    'Built worst cases',
    [
      { title: 'case', cell: ({ name }) => name },
      ...byTaskCount<Row>(result, ({ states }, index) => grouped(states[index])),
    ],
    result.worstCases,
  );
}

function timeChains(result: TimingResult): Markup {
  const slowest = Math.max(...result.timeChains.map(({ worst }) => worst));
  return tableCard(
    'What more time chains buy',
    [
      { title: 'chains', cell: (cost) => cost.timeChains },
      { title: 'mean', numeric: true, cell: ({ mean }) => grouped(mean) },
      { title: 'worst', numeric: true, cell: ({ worst }) => barred(worst, slowest) },
    ],
    result.timeChains,
    'TS$DLAY while every other task sleeps.',
  );
}

function freeRuns({ freeRuns: runs, storm }: TimingResult): Markup {
  const lost = (count: number, of: number): Markup =>
    badge(count === 0 ? 'good' : 'bad', `${grouped(count)} of ${grouped(of)}`);
  return tableCard<Losses & { readonly name: string }>(
    'With the timer free-running',
    [
      { title: 'case', cell: ({ name }) => name },
      { title: 'ticks lost', numeric: true, cell: ({ ticksLost, ticks }) => lost(ticksLost, ticks) },
      { title: 'signals lost', numeric: true, cell: ({ signalsLost, signals }) => lost(signalsLost, signals) },
    ],
    [...runs, { ...storm, name: 'an interrupt storm' }],
    `In the storm the nucleus used ${storm.taskStack} bytes of a task’s stack, of the ${storm.stackReserve} reserved, and ${storm.systemStack} of its own.`,
  );
}
