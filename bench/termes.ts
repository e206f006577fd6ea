// Runs the built `termes` as users do: in a process of its own, with nothing warm.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFolder } from '../cli/version.js';

export const TERMES: string = join(packageFolder(), 'dist/cli/main.js');

/** Gives what it printed, and throws unless it ends with status 0. */
export function runNode(args: readonly string[]): string {
  return execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
}

/** With an empty `--out`, so that no earlier result makes its report longer. */
export function runCheck(args: readonly string[]): string {
  const out = mkdtempSync(join(tmpdir(), 'termes-bench-'));
  try {
    return runNode([TERMES, ...args, '--out', out]);
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

export function median(values: readonly number[]): number {
  return values.toSorted((one: number, other: number): number => one - other)[values.length >> 1];
}
