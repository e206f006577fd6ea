import { extname } from 'node:path';
import { SourceError } from '../toolchain/text/errors.js';
import { readBytes } from '../toolchain/text/files.js';
import { type ExerciserOptions, MAX_PROGRAM_BYTES, runExerciser } from './exerciser.js';
import type { CpuCheckResult, FileResult, Findings } from './result.js';
import { readVectors } from './vector-file.js';
import { checkVectors } from './vectors.js';

export function checkFiles(files: readonly string[], options: ExerciserOptions): CpuCheckResult {
  // All are opened first, so that a mistyped name does not show only after a long run.
  const checks = files.map((file: string): (() => Findings) => prepare(file, options));
  const results = checks.map((check: () => Findings, index: number): FileResult => {
    const start = performance.now();
    return { file: files[index], ...check(), seconds: (performance.now() - start) / 1000 };
  });
  const total = (key: 'cases' | 'failed' | 'instructions' | 'seconds'): number =>
    results.reduce((sum: number, result: FileResult): number => sum + result[key], 0);
  return {
    formatVersion: 1,
    ok: total('failed') === 0,
    cases: total('cases'),
    failed: total('failed'),
    instructions: total('instructions'),
    seconds: total('seconds'),
    files: results,
  };
}

function prepare(file: string, options: ExerciserOptions): () => Findings {
  const bytes = readBytes(file);
  const extension = extname(file).toLowerCase();
  if (extension === '.jsonl' || extension === '.gz') return (): Findings => checkVectors(readVectors(file, bytes));
  if (extension !== '.com') {
    const remedy = 'Name step vectors .jsonl or .jsonl.gz, and a CP/M exerciser .com.';
    throw new SourceError('is of no kind that can be checked', remedy, { file });
  }
  if (bytes.length === 0 || bytes.length > MAX_PROGRAM_BYTES) {
    const reason = `has ${bytes.length} bytes, and a CP/M program has from 1 to ${MAX_PROGRAM_BYTES}`;
    throw new SourceError(reason, 'Check that this is the right file.', { file });
  }
  return (): Findings => runExerciser(bytes, options);
}
