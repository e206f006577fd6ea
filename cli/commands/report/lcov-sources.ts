// lcov's readers open the sources, so each path must lead to the very text that was run.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, relative } from 'node:path';
import type { NucleusCoverage } from '../../../model/vocabulary/index.js';
import { CODE_ROOT } from '../../../properties/harness/formats/code-files.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { type Entry, nucleusCoverage } from '../../../reports/checks/entries.js';
import { renderLcov } from '../../../reports/data/lcov.js';

const ASM: string = 'impl/nucleus/asm';
const PACKAGE_ROOT: string = dirname(createRequire(import.meta.url).resolve('termes-verify/package.json'));

/** A result carries the nucleus's sources as they were run: ours, a user's, or ours before an edit. */
export function filesUnlikeOurs({ sources }: NucleusCoverage): string[] {
  return Object.keys(sources).filter((file) => !holds(join(CODE_ROOT, ASM, basename(file)), sources[file]));
}

/** A test for each nucleus whose result is not out of date. A source that is not ours is copied beside it. */
export function lcovOf(out: string, entries: readonly Entry[]): string | undefined {
  const covered = entries.flatMap((entry) => {
    const coverage = entry.outOfDate === undefined ? nucleusCoverage(entry, entries)?.coverage : undefined;
    return coverage ? [{ subject: entry.subject, coverage }] : [];
  });
  const tests = covered.map(({ subject, coverage }, index) => {
    const pathOf = (file: string): string => {
      const text = coverage.sources[file];
      const own = join(PACKAGE_ROOT, ASM, basename(file));
      if (holds(own, text)) return relative('.', own);
      const copy = join(out, 'lcov-sources', index === 0 ? '' : `${index + 1}`, basename(file));
      writeFile(copy, text);
      return relative('.', copy);
    };
    return renderLcov(coverage, pathOf, `termes ${subject}`);
  });
  return tests.join('') || undefined;
}

function holds(file: string, text: string): boolean {
  const lines = (each: string): string => each.replaceAll('\r\n', '\n');
  return existsSync(file) && lines(readFileSync(file, 'utf8')) === lines(text);
}
