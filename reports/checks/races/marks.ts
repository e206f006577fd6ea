import { formatInterrupt, formatPosition, type Injection, type Race } from '../../../model/vocabulary/index.js';
import type { Marks, Strike } from '../../viewer/marks.js';

const LINES_AROUND: number = 4;

/** `sources` are those of the nucleus that was raced. */
export function raceMarks({ step, injections }: Race, sources: Readonly<Record<string, string>>): Marks['race'] {
  const strikes = injections.map(({ interrupt, before }: Injection): Strike => {
    if (before === undefined) return { interrupt: formatInterrupt(interrupt), place: 'at any instruction', lines: [] };
    const { file, line, pass = 1 } = before;
    const lines = (sources[file] ?? '')
      .split(/\r?\n/)
      .map((text: string, index: number) => ({ line: index + 1, text, struck: index + 1 === line }))
      .slice(Math.max(0, line - 1 - LINES_AROUND), line - 1 + LINES_AROUND);
    return {
      interrupt: formatInterrupt(interrupt),
      place: `before ${formatPosition(before)}${pass > 1 ? `, pass ${pass}` : ''}`,
      lines: lines.some(({ struck }) => struck) ? lines : [],
    };
  });
  return { step, strikes };
}
