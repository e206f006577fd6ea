// The nucleus's text as mutants see it: instructions without their layout, found by label and not by line number.

import { assembleNucleus, type NucleusSources } from '../../../impl/nucleus/sources.js';
import { codeOf } from '../races/walk.js';
import type { Change, NamedFault } from './result.js';

const INDENT: string = ' '.repeat(8);

export function linesOf(file: string): string[] {
  return (assembleNucleus().sources[file] ?? '').split(/\r?\n/);
}

/** The label that a line defines, or the macro that it opens. `$` is no part of a name. */
export function labelOn(line: string): string | undefined {
  return /^([\w$]+)(?::|\s+MACRO\b)/.exec(line)?.[1].replaceAll('$', '');
}

/** The files that the changes touch. Blank lines make up for those removed, so that the rest keep their numbers. */
export function applyChanges(changes: readonly Change[]): NucleusSources {
  const files = new Map<string, string[]>();
  for (const { file, line, before, after } of changes.toSorted((one: Change, other: Change) => other.line - one.line)) {
    const lines = files.get(file) ?? linesOf(file);
    const padding: string[] = new Array(Math.max(0, before.length - after.length)).fill('');
    files.set(file, lines.toSpliced(line - 1, before.length, ...after.map(laidOut), ...padding));
  }
  return Object.fromEntries([...files].map(([file, lines]: [string, string[]]) => [file, lines.join('\n')]));
}

function laidOut(statement: string): string {
  if (labelOn(statement) !== undefined) return statement;
  return INDENT + statement.replace(/^\S+ /, (mnemonic: string): string => mnemonic.padEnd(INDENT.length));
}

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

/** A patch is located by label and text, so it survives moves of the code and fails when the code is gone. */
export function changesOf({ id, edits }: Pick<NamedMutant, 'id' | 'edits'>): Change[] {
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
