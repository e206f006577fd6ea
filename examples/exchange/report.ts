// The runs side by side, then a verdict on each.

import { CPU_HZ } from '../../emulator/board/index.js';
import { formatVerdict } from '../../reports/checks/run/text.js';
import { counted, grouped } from '../../reports/text/numbers.js';
import { formatTable, printable } from '../../reports/text/plain.js';
import { OUTCOMES, type Outcome } from './audit.js';
import type { ExchangeResult } from './result.js';

type Figure = readonly [label: string, value: number | string | undefined];

const DISCREPANCIES_SHOWN: number = 5;
const GAP: Figure = ['', ''];

/** The results differ only in their load. */
export function formatExchange(results: readonly ExchangeResult[], withRecords: boolean = false): string {
  const [{ lines, trunks, settings, overhead }] = results;
  const tick = `${grouped((1000 * overhead.tickPeriod) / CPU_HZ)} ms (${grouped(overhead.tickPeriod)} T-states)`;
  const exchange = `${counted(lines, 'subscriber line')} share ${counted(trunks.count, 'trunk')}, and a tick is ${tick}`;
  const traffic = `The traffic is drawn from seed ${settings.seed}, and lasts ${settings.seconds} s`;
  const heading = `${exchange}.\n${traffic}.${settings.ignoreMargins ? ' The scanner ignores the margins.' : ''}`;
  const columns = results.map(figures);
  const rows = columns[0].map(([label]: Figure, row: number): string[] => [
    label,
    ...columns.map((column: readonly Figure[]): string => asText(column[row])),
  ]);
  const listings = withRecords ? results.map(listing) : [];
  return [...listings, heading, formatTable(rows, ''), ...results.map(verdict)].join('\n\n');
}

function listing({ settings, records }: ExchangeResult): string {
  return printable([`Records at load ${settings.load}: line, outcome, events, number`, ...records].join('\n'));
}

function figures({ settings, calls, trunks, dialToneMs, events, scanner, overhead }: ExchangeResult): Figure[] {
  const ofTick = (cost: number | undefined): string | undefined =>
    cost === undefined ? undefined : `${grouped(Math.round(cost))} (${share(cost / overhead.tickPeriod)})`;
  return [
    ['Load, in calls a second', String(settings.load)],
    GAP,
    ['Calls made by the callers', calls.made],
    ['Calls recorded by the 8085', calls.recorded],
    ...OUTCOMES.map((outcome: Outcome): Figure => [`  ${outcome}`, calls[outcome]]),
    ['Most trunks in use', trunks.mostInUse],
    GAP,
    ['Dial-tone delay in ms, mean', dialToneMs?.mean],
    ['  95% within', dialToneMs?.p95],
    ['  longest', dialToneMs?.most],
    GAP,
    ['Line events made by the callers', events.made],
    ['Line events recorded by the 8085', events.recorded],
    ['  dropped at a full ring', events.dropped],
    ['Scanner told to brake', scanner.braked],
    ['  to stop', scanner.stopped],
    ['  most events waiting in it', scanner.mostHeld],
    GAP,
    ['Scheduler, T-states a tick, mean', ofTick(overhead.tickCost?.mean)],
    ['  longest', ofTick(overhead.tickCost?.most)],
    ['  task switches a second', Math.round(overhead.switchesPerSecond)],
    ['CPU in the nucleus, with all calls', share(overhead.nucleus)],
    ['  in tasks and IT routines', share(overhead.program)],
    ['  idle', share(overhead.idle)],
  ];
}

function verdict({ settings, discrepancies, calls, events, run }: ExchangeResult): string {
  const hidden = discrepancies.length - DISCREPANCIES_SHOWN;
  const account =
    discrepancies.length === 0
      ? [`PASS: ${counted(calls.made, 'call')} and ${counted(events.made, 'line event')} are accounted for.`]
      : [
          ...discrepancies.slice(0, DISCREPANCIES_SHOWN).map((sentence: string): string => `FAIL: ${sentence}.`),
          ...(hidden > 0 ? [`... and ${grouped(hidden)} more.`] : []),
        ];
  // The simulation stops the board itself when the last call has ended, and that is no interruption.
  const verdict = formatVerdict(run.ending === 'stopped' ? { ...run, ending: 'finished' } : run);
  const rows = [...labelled('traffic', account), ...labelled('nucleus', verdict)];
  return `Load ${settings.load}\n${formatTable(rows)}`;
}

function labelled(label: string, lines: readonly string[]): string[][] {
  return lines.map((line: string, index: number): string[] => [index === 0 ? label : '', line]);
}

function share(fraction: number): string {
  return `${(100 * fraction).toFixed(1)}%`;
}

function asText([, value = '-']: Figure): string {
  return typeof value === 'number' ? grouped(value) : value;
}
