// A named mutant's patch is located by label and text, so it survives moves of the code and fails when the code is gone.

import { codeOf } from '../races/walk.js';
import type { Change, NamedFault } from './result.js';
import { labelOn, linesOf } from './source.js';

/** Statements are written one after another, parted by `/`. */
interface Edit {
  readonly file: string;
  /** The search starts here, and ends at the blank line that ends the routine. */
  readonly label: string;
  readonly find: string;
  readonly put: string;
}

export interface NamedMutant extends NamedFault {
  readonly edits: readonly Edit[];
}

export function changesOf({ id, edits }: NamedMutant): Change[] {
  return edits.map(({ file, label, find, put }: Edit): Change => {
    const before = statementsOf(find);
    const index = locate(linesOf(file), label, before);
    if (index === undefined) throw new Error(`${id} no longer applies: ${file} has no "${find}" in ${label}.`);
    return { file, line: index + 1, before, after: statementsOf(put) };
  });
}

function statementsOf(text: string): string[] {
  return text.split(/[/\n]/).map(codeOf).filter(Boolean);
}

function locate(lines: readonly string[], label: string, wanted: readonly string[]): number | undefined {
  const start = lines.findIndex((line: string): boolean => labelOn(line) === label.replaceAll('$', ''));
  for (let index = start; lines[index]?.trim(); index++) {
    if (wanted.every((statement: string, offset: number) => codeOf(lines[index + offset] ?? '') === statement))
      return index;
  }
  return undefined;
}
