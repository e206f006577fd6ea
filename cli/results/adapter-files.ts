// The files that an adapter is made of, as far as its command shows: those that the command names, and those that a
// script among them names in turn. `cd k && sh run.sh 2>log` gives k/run.sh and whatever that starts, but not the log.

import { readFileSync, type Stats, statSync } from 'node:fs';
import { delimiter, dirname, isAbsolute, join, normalize } from 'node:path';
import { PROGRAM_NAME } from './fingerprints.js';

const MAX_SCRIPT_BYTES: number = 256 << 10;
const MAX_FILES: number = 200;
/** A larger program on the PATH is an interpreter, such as Node. */
const MAX_INSTALLED_BYTES: number = 32 << 20;
const OUTPUT: RegExp = /(?:>+|\btee(?: -a)? )\s*(?:'[^']*'|"[^"]*"|[^\s;&|]+)/g;
const SHELL_WORD: RegExp = /(?:'[^']*'|"[^"]*"|\\.|[^\s'"\\;&|()<>])+/g;
/** An import may leave out the extension. */
const IMPLIED: readonly string[] = ['', '.js', '.ts', '.py'];

export function wordsOf(command: string): string[] {
  const unquoted = (word: string): string => word.replace(/'([^']*)'|"([^"]*)"|\\(.)/g, '$1$2$3');
  return (command.replace(OUTPUT, ' ').match(SHELL_WORD) ?? []).map(unquoted);
}

export function adapterFiles(command: string): string[] {
  // A word may be a command of its own, as after `sh -c`, or hold a path, as in `--kernel=FILE`.
  const words = wordsOf(command).flatMap((word: string) => [
    ...new Set([word, ...wordsOf(word), ...word.split(/[=:]/)]),
  ]);
  const folders = ['.', ...words.filter((word: string) => statOf(word)?.isDirectory())];
  const named = words.flatMap((word: string) => pathsTo(word, folders)).filter((path: string) => statOf(path));
  const files = new Set([...named.filter((path: string) => !/^[./]+$/.test(path)), ...installed(words[0] ?? '')]);
  // A set's iterator also visits what is added on the way.
  for (const file of files) {
    for (const other of namedIn(file, folders)) if (files.size < MAX_FILES) files.add(other);
  }
  return [...files];
}

export function isProgram(file: string): boolean {
  const status = statOf(file);
  return status?.isFile() === true && (PROGRAM_NAME.test(file) || (status.mode & 0o111) !== 0);
}

function namedIn(script: string, folders: readonly string[]): string[] {
  if (!isProgram(script) || (statOf(script)?.size ?? 0) > MAX_SCRIPT_BYTES) return [];
  const text = textOf(script);
  const words = text.includes('\0') ? [] : text.match(/[\w./-]*[./][\w./-]*\w|(?<=\b(?:import|from) )\w+/g);
  // What follows a variable, as in "$HERE/kernel", is looked for beside the script. The system's own programs are not.
  return [...new Set(words)]
    .filter((word: string) => !/^\/(usr|bin)\//.test(word))
    .flatMap((word: string) => [word, word.replace(/^\w*\//, '')])
    .flatMap((word: string) => pathsTo(word, [dirname(script), ...folders]))
    .flatMap((path: string) => IMPLIED.map((extension: string) => path + extension))
    .filter(isProgram);
}

function installed(name: string): string[] {
  if (name.includes('/')) return [];
  const file = pathsTo(name, (process.env.PATH ?? '').split(delimiter)).find(isProgram);
  const isOwn = file !== undefined && !/^\/(usr\/)?bin\//.test(file);
  return isOwn && (statOf(file)?.size ?? 0) <= MAX_INSTALLED_BYTES ? [file] : [];
}

function pathsTo(word: string, folders: readonly string[]): string[] {
  if (word === '') return [];
  return isAbsolute(word) ? [normalize(word)] : folders.map((folder: string) => join(folder, word));
}

function textOf(file: string): string {
  try {
    return readFileSync(file, 'latin1');
  } catch {
    return '';
  }
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
