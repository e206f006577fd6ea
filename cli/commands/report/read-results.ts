// Finds the results that commands have left in a folder, and refuses those that would make a false report.

import { readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { describeCharts } from '../../../model/charts.js';
import { InputError } from '../../../model/vocabulary/index.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import { CODE_ROOT, codeFiles } from '../../../properties/harness/formats/code-files.js';
import { OTHER_COMMANDS, type OtherResults, type Results } from '../../../reports/checks/results.js';
import { RESULT_SHAPES } from './result-shapes.js';

const FORMAT_VERSION = 1;

type Command = keyof Results;

export function readOtherResults(out: string): OtherResults {
  return Object.fromEntries(OTHER_COMMANDS.map((command) => [command, readResult(out, command)]));
}

export function readVerifyResult(out: string): VerifyResult | undefined {
  const result = readResult(out, 'verify');
  if (result === undefined) return undefined;
  const counted = Object.keys(result.coverage.model.transitions);
  const drawn = describeCharts().flatMap(({ transitions }) => transitions.map(({ id }) => id));
  if (isDeepStrictEqual(new Set(counted), new Set(drawn))) return result;
  throw refusal(out, 'verify', 'is stale: the machines have changed since it was written');
}

/** By make's rule. Such a result was true of the kernels as they were, so it is shown, with a warning. */
export function staleness(out: string, results: Results): string[] {
  const modified = (file: string): number =>
    statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Number.POSITIVE_INFINITY;
  const newest = codeFiles(['model', 'impl']).reduce((a, b) => (modified(b) > modified(a) ? b : a));
  const stale = (Object.keys(results) as Command[])
    .filter((command) => results[command] && modified(fileOf(out, command)) < modified(newest))
    .map((command) => `${command}.json`);
  if (stale.length === 0) return [];
  return [`${stale.join(', ')} may be stale: ${relative(CODE_ROOT, newest)} has changed since.`];
}

function readResult<Name extends Command>(out: string, command: Name): Results[Name] | undefined {
  const value = readJson(out, command);
  if (value === undefined) return undefined;
  const version = (value as { formatVersion?: unknown } | null)?.formatVersion;
  if (typeof version !== 'number') throw refusal(out, command, `is not a result of termes ${command}`);
  if (version > FORMAT_VERSION) {
    throw refusal(
      out,
      command,
      `has format version ${version}, and this termes reads ${FORMAT_VERSION}`,
      'Upgrade termes, run',
    );
  }
  if (version < FORMAT_VERSION) throw refusal(out, command, `is stale: it has the older format version ${version}`);
  const [issue] = RESULT_SHAPES[command].safeParse(value).error?.issues ?? [];
  if (issue === undefined) return value as Results[Name];
  throw refusal(
    out,
    command,
    `is damaged${issue.path.length > 0 ? ` at ${issue.path.join('.')}` : ''}: ${issue.message}`,
  );
}

function readJson(out: string, command: Command): unknown {
  try {
    return JSON.parse(readFileSync(fileOf(out, command), 'utf8'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw refusal(out, command, code ? `cannot be read (${code})` : 'is damaged: it is not JSON, or is cut short');
  }
}

function refusal(out: string, command: Command, reason: string, opening: string = 'Run'): InputError {
  return new InputError(reason, `${opening} termes ${command} again, or delete the file.`, {
    file: fileOf(out, command),
  });
}

function fileOf(out: string, command: Command): string {
  return join(out, `${command}.json`);
}
