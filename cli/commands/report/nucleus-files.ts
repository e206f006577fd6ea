// A result carries the nucleus's sources as they were run: ours, a user's, or ours before an edit.

import { existsSync, readFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { NucleusCoverage } from '../../../model/vocabulary/index.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { renderLcov } from '../../../reports/data/lcov.js';

const OUR_FOLDER = fileURLToPath(new URL('../../../impl/nucleus/asm', import.meta.url));

export function filesUnlikeOurs({ sources }: NucleusCoverage): string[] {
  const lines = (text: string): string => text.replaceAll('\r\n', '\n');
  return Object.keys(sources).filter((file) => {
    const ours = join(OUR_FOLDER, basename(file));
    return !existsSync(ours) || lines(readFileSync(ours, 'utf8')) !== lines(sources[file]);
  });
}

/** lcov's readers open the sources, so those that are not ours are put where the line numbers will stay true. */
export function lcovWithSources(out: string, coverage: NucleusCoverage): string {
  const unlike = filesUnlikeOurs(coverage);
  const pathOf = (file: string): string =>
    relative('.', join(unlike.includes(file) ? join(out, 'lcov-sources') : OUR_FOLDER, basename(file)));
  for (const file of unlike) writeFile(pathOf(file), coverage.sources[file]);
  return renderLcov(coverage, pathOf);
}
