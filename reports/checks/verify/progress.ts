import type { Limits, Progress } from '../../../properties/checks/verify/search.js';
import { compact, grouped } from '../../text/numbers.js';

/** `start` is where this sitting began, `seconds` ago. */
export function formatProgress(now: Progress, start: Progress, limits: Limits, seconds: number): string {
  const reached = now.growth.at(-1)?.transitions ?? 0;
  return [
    `${Math.floor(seconds)}${limits.seconds ? `/${limits.seconds}` : ''} s`,
    `${grouped(now.runs)}${limits.runs ? `/${grouped(limits.runs)}` : ''} scenarios`,
    `${compact(now.steps)} steps (${compact(Math.round((now.steps - start.steps) / seconds))}/s)`,
    `${reached}/${Object.keys(now.coverage.model.transitions).length} transitions`,
  ].join(', ');
}
