import { describeScope, HEADLINES, verdictWords } from '../checks/findings.js';
import type { ReportDocument } from '../data/json.js';
import { percent } from './numbers.js';
import { formatTable, printable } from './plain.js';

export function formatReport(document: ReportDocument, page: string, files: readonly string[]): string {
  const { outcome, checks, coverage, shortfalls } = document;
  const measures = Object.entries(coverage).map(([key, { reached, total, subject }]) => [
    key.split(' ')[0],
    `${reached}/${total}`,
    percent(reached, total),
    subject ?? '',
  ]);
  return [
    `${HEADLINES[outcome]}.`,
    formatTable(
      checks.flatMap((check) => [
        [check.command, verdictWords(check), describeScope(check)],
        ['', '', check.summary.split('\n')[0]],
      ]),
    ),
    formatTable(measures),
    ...shortfalls.map((shortfall) => `FAIL: ${printable(shortfall)}`),
    `Report: ${printable(page)}\nBeside it: ${files.join(', ')}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
