import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The repository when run from the sources, and dist/ in a build. */
export const CODE_ROOT: string = fileURLToPath(new URL('../../..', import.meta.url));

const IS_CODE = /(?<!\.test|\.d|test-support)\.(ts|js|asm|inc)$/;
const IMPORT_FROM_ABOVE = /(?:from |import ?\(?)['"](\.\.\/[^'"]+)['"]/g;

/**
 * The paths of the code in some of the package's top folders, and in every top folder that they import, at any depth.
 * So a caller names only where it starts: a new folder is found, and one that is gone is an error.
 */
export function codeFiles(start: readonly string[], root: string = CODE_ROOT): string[] {
  const folders = new Set(start);
  const files: string[] = [];
  // A set's iterator also visits what is added on the way.
  for (const folder of folders) {
    const names = readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' });
    for (const name of names.filter((file) => IS_CODE.test(file)).sort()) {
      const file = join(root, folder, name);
      files.push(file);
      for (const [, path] of readFileSync(file, 'utf8').matchAll(IMPORT_FROM_ABOVE)) {
        const [top, ...rest] = relative(root, join(dirname(file), path)).split(sep);
        if (rest.length > 0 && top !== '..') folders.add(top);
      }
    }
  }
  return files;
}

/** Of those files' text, whatever their line ends. */
export function hashOfCode(start: readonly string[], root: string = CODE_ROOT): string {
  const hash = createHash('sha256');
  for (const file of codeFiles(start, root)) hash.update(readFileSync(file, 'utf8').replaceAll('\r', ''));
  return hash.digest('hex');
}
