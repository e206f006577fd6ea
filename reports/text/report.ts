import { OUTCOME_WORDS } from '../checks/findings.js';
import type { ReportDocument } from '../data/json.js';
import { percent } from './numbers.js';
import { formatTable, printable } from './plain.js';

export function formatReport(document: ReportDocument, page: string, files: readonly string[]): string {
  const { checks, coverage, shortfalls } = document;
  const measures = Object.entries(coverage).map(([key, { reached, total }]) => [
    key,
    `${reached}/${total}`,
    percent(reached, total),
  ]);
  return [
    formatTable(checks.map(({ command, outcome, summary }) => [command, OUTCOME_WORDS[outcome], summary])),
    formatTable(measures),
    ...shortfalls.map((shortfall) => `FAIL: ${shortfall}`),
    `Report: ${printable(page)}\nBeside it: ${files.join(', ')}`,
  ].join('\n\n');
}
