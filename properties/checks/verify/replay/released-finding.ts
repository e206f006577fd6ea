// The first release saved a design's fault as steps and a description, without the tasks' programs. The description is
// one of a few fixed sentences, so the fault can be read back from it, though not judged again in full.

import type { Scenario } from '../../../../model/vocabulary/index.js';
import { loadKernel } from '../kernels.js';

export interface ReleasedFinding {
  readonly kind: 'deadlock' | 'lasso' | 'overflow' | 'exclusion' | 'no-segment';
  readonly message: string;
  /** For a lasso: the steps from this index to the end can repeat for ever. */
  readonly loopFrom?: number;
}

const LASSO: RegExp = /^(.*)\. The steps from number (\d+) on can repeat for ever\.$/s;

export async function releasedFinding(scenario: Scenario): Promise<ReleasedFinding | undefined> {
  const { description: message = '', system, steps, trace } = scenario;
  if (trace === undefined || 'finding' in scenario) return undefined;
  const lasso = LASSO.exec(message);
  if (lasso && Number(lasso[2]) <= steps.length)
    return { kind: 'lasso', message: lasso[1], loopFrom: Number(lasso[2]) - 1 };
  if (system.exchanges.some(({ name }) => message === `${name} is full, and a signal is lost`))
    return { kind: 'overflow', message };
  const subjectOf = (clause: string): string | undefined =>
    system.tasks.find(({ name }) => clause.startsWith(`${name} `))?.name;
  if (subjectOf(message) === undefined) return undefined;
  if (/ and .* are both inside /.test(message)) return { kind: 'exclusion', message };
  if (message.endsWith(' is to send the segment it received, but has had none')) return { kind: 'no-segment', message };
  const clauses = message.split('; ');
  if (!clauses.every((clause: string) => clause.endsWith(' for ever'))) return undefined;
  const model = (await loadKernel('model')).boot(system);
  for (const step of steps) model.step(step);
  const stuck = model.state().tasks.filter(({ suspended, wait }) => suspended || wait?.deadline === null);
  const isStuck = (clause: string): boolean => stuck.some(({ name }) => name === subjectOf(clause));
  return clauses.every(isStuck) ? { kind: 'deadlock', message } : undefined;
}
