import { hashOfCode } from './code-files.js';

/** Of the kernels and the checks. */
export function hashOfChecks(): string {
  return hashOfCode(['properties']);
}

/** Of those, the reports and the command line. */
export function hashOfAllCode(): string {
  return hashOfCode(['cli']);
}
