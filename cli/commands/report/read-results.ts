// Finds the results that commands have left in a folder, and refuses those that would make a false report.

import { readFileSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import type { z } from 'zod';
import { describeCharts } from '../../../model/charts.js';
import { InputError } from '../../../model/vocabulary/index.js';
import { exploreResultSchema } from '../../../properties/checks/explore/result.js';
import { mutateResultSchema } from '../../../properties/checks/mutation/result.js';
import { niceResultSchema } from '../../../properties/checks/nice/result.js';
import { racesResultSchema } from '../../../properties/checks/races/result.js';
import { timingResultSchema } from '../../../properties/checks/timing/result.js';
import { verifyResultSchema } from '../../../properties/checks/verify/result.js';
import { CODE_ROOT, codeFiles } from '../../../properties/harness/formats/code-files.js';
import { requireFormatVersion } from '../../../properties/harness/formats/format-version.js';
import {
  CHECK_NAMES,
  type CheckName,
  type ResultOf,
  type Results,
  type SavedResults,
} from '../../../reports/checks/index.js';
import { isCoverageOf } from '../../../reports/checks/verify/findings.js';
import { resultFile } from '../../output.js';

/** The list of checks may import only types, so the schemas are here. The compiler asks for one for each check. */
const SCHEMAS: { readonly [Name in CheckName]: z.ZodType<ResultOf<Name>> } = {
  verify: verifyResultSchema,
  races: racesResultSchema,
  timing: timingResultSchema,
  explore: exploreResultSchema,
  mutate: mutateResultSchema,
  nice: niceResultSchema,
};

export function readResults(out: string): SavedResults {
  return Object.fromEntries(CHECK_NAMES.map((name) => [name, readResult(resultFile(out, name), name)]));
}

/** A result that is older than the code was true of the kernels as they were, so it is shown, with a warning. */
export function staleness(out: string, results: Results): string[] {
  const modified = (file: string): number =>
    statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Number.POSITIVE_INFINITY;
  const newest = codeFiles(['model', 'impl']).reduce((a, b) => (modified(b) > modified(a) ? b : a));
  const stale = CHECK_NAMES.filter((name) => results[name] && modified(resultFile(out, name)) < modified(newest));
  const files = stale.map((name) => `${name}.json`).join(', ');
  return [
    !isCoverageOf(describeCharts(), results.verify.coverage.model) &&
      'verify.json is from an earlier version: the machines have changed since. Run termes verify to check the present ones.',
    stale.length > 0 && `${files} may be stale: ${relative(CODE_ROOT, newest)} has changed since.`,
  ].filter((notice) => notice !== false);
}

/** Gives the file's own value, with any keys that the schema does not know. */
function readResult(file: string, name: CheckName): unknown {
  const remedy = `Run termes ${name} again, or delete the file.`;
  const refusal = (reason: string): InputError => new InputError(reason, remedy, { file });
  let value: unknown;
  try {
    value = JSON.parse(readFileSync(file, 'utf8'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw refusal(code ? `cannot be read (${code})` : 'is damaged: it is not JSON, or is cut short');
  }
  const { formatVersion } = Object(value);
  if (typeof formatVersion !== 'number') throw refusal(`is not a result of termes ${name}`);
  requireFormatVersion(formatVersion, file, remedy);
  const [issue] = SCHEMAS[name].safeParse(value).error?.issues ?? [];
  if (issue === undefined) return value;
  throw refusal(`is damaged${issue.path.length > 0 ? ` at ${issue.path.join('.')}` : ''}: ${issue.message}`);
}
