// A summary for a pull request or a CI job's page.

import {
  describeScope,
  HEADLINES,
  type Measure,
  measureTitle,
  type Overview,
  overallOutcome,
  verdictWords,
} from '../checks/findings.js';
import { counted, grouped, percent } from '../text/numbers.js';
import { printable } from '../text/plain.js';

const MOST_MISSES_LISTED = 10;

export function renderMarkdown({ checks, measures, bounds, notRun, notices }: Overview): string {
  const short = measures.filter(({ missed }) => missed.length > 0);
  const blocks = [
    `## TERMES: ${HEADLINES[overallOutcome(checks)]}`,
    bounds.map(([term, value]) => `${term}: ${plain(value)}`).join(' · '),
    ...notices.map((notice) => `> ${plain(notice)}`),
    table(
      ['Command', 'Verdict', 'Summary', 'Subject'],
      checks.map((check) => [check.command, verdictWords(check), check.summary, describeScope(check)]),
    ),
    notRun.length > 0 && `Not included: ${notRun.join(', ')}.`,
    ...checks.map(
      ({ command, subject, detail }) =>
        detail && `### What ${command} found in ${plain(subject)}\n\n${verbatim(detail)}`,
    ),
    measures.length > 0 &&
      table(
        ['Coverage', 'Reached', 'Of', 'Share'],
        measures.map((each) => [
          measureTitle(each),
          grouped(each.reached),
          grouped(each.total),
          percent(each.reached, each.total),
        ]),
      ),
    short.length > 0 && `### Not reached\n\n${short.map(missList).join('\n')}`,
  ];
  return printable(`${blocks.filter(Boolean).join('\n\n')}\n`);
}

function missList(measure: Measure): string {
  const { missed } = measure;
  const names = missed.slice(0, MOST_MISSES_LISTED).map(({ name }) => plain(name));
  const rest = missed.length - names.length;
  return [`- ${plain(measureTitle(measure))}`, ...names, ...(rest > 0 ? [`and ${counted(rest, 'other')}`] : [])].join(
    '\n  - ',
  );
}

function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [titles, titles.map(() => '---'), ...rows.map((row) => row.map(plain))];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** A name must not open a tag, a link, a formula or a new cell. */
function plain(text: string): string {
  return text.replace(/[\\`*_[\]<>|$&~]/g, '\\$&').replace(/\s+/g, ' ');
}

/** Indented, as no text can end such a block the way it could a fenced one. */
function verbatim(text: string): string {
  return text.replace(/^/gm, '    ');
}
