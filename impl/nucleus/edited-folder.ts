// A folder of edited sources replaces ours file by file. So a file with a misspelt name would be left out in silence,
// and ours would be checked in its place.

import { readdirSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { readSources, type Sources } from '../../emulator/toolchain/text/files.js';
import { closest } from '../../emulator/toolchain/text/words.js';
import { InputError } from '../../model/vocabulary/index.js';

const SOURCE: RegExp = /\.(asm|inc)$/i;
/** What tools and editors leave beside a source, and notes. */
const BY_PRODUCT: RegExp = /^[.#]|~$|\.(bak|orig|rej|swp|lst|obj|map|sym|hex|md|patch|diff)$/i;

/**
 * Gives the sources by their names in lower case. `what` names their whole, as in "the nucleus". `programs` are
 * files that the command uses otherwise; if one lies in the folder, so may its includes.
 */
export function readEditedFolder(
  folder: string,
  known: readonly string[],
  what: string,
  programs: readonly string[] = [],
): Sources {
  const isShared = programs.some((file: string): boolean => resolve(dirname(file)) === resolve(folder));
  const files = listFolder(folder, what).filter((file: string): boolean => !BY_PRODUCT.test(file));
  const read = readSources(
    folder,
    files.filter((file: string) => SOURCE.test(file) || known.includes(file)),
  );
  const sources = Object.fromEntries(Object.entries(read).map(([name, text]) => [name.toLowerCase(), text]));
  const includes = Object.values(sources).flatMap(
    (text: string) => text.toLowerCase().match(/^[^;\n]*include.*/gm) ?? [],
  );
  const absent = known.filter((name: string): boolean => !Object.hasOwn(sources, name));
  const stem = (name: string): string => name.split('.')[0];
  for (const file of files) {
    const name = file.toLowerCase();
    const refuse = (reason: string, remedy: string): never => {
      throw new InputError(reason, remedy, { file: join(folder, file) });
    };
    const twin = files.find((other: string): boolean => other !== file && other.toLowerCase() === name);
    if (twin && SOURCE.test(file)) refuse(`differs from ${twin} only in case`, 'Keep one of them.');
    if (known.includes(name) || includes.some((line: string) => line.split(/[\s()'"]+/).includes(name))) continue;
    const meant = absent.find((other: string) => stem(other) === stem(name)) ?? closest(name, absent, 2);
    if (meant === undefined && !SOURCE.test(file)) continue;
    const isProgram = programs.some((other: string): boolean => resolve(other) === resolve(folder, file));
    if (isProgram || (isShared && meant === undefined)) continue;
    const remedy = meant ? `Did you mean ${meant}?` : `Move it away, or name it as one of ${known.join(', ')}.`;
    refuse(`is no source of ${what} and none includes it, so it would not be used`, remedy);
  }
  if (absent.length < known.length) return sources;
  throw new InputError(`holds no source of ${what}`, `Put edited copies there of any of ${known.join(', ')}.`, {
    file: folder,
  });
}

function listFolder(folder: string, what: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .flatMap((entry) => (entry.isDirectory() ? [] : [entry.name]))
      .sort();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`cannot be read as a folder (${code})`, `Name a folder of sources of ${what}.`, {
      file: folder,
    });
  }
}
