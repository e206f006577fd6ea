import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The repository when run from the sources, and dist/ in a build. */
export const CODE_ROOT: string = fileURLToPath(new URL('../../..', import.meta.url));

const IS_CODE = /(?<!\.test|\.d|test-support)\.(ts|js|asm|inc)$/;

/** The paths of the code in some of the package's own folders. */
export function codeFiles(folders: readonly string[]): string[] {
  return folders.flatMap((folder) =>
    readdirSync(join(CODE_ROOT, folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => IS_CODE.test(file))
      .sort()
      .map((file) => join(CODE_ROOT, folder, file)),
  );
}
