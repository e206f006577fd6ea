import type { Claim } from '../../../model/vocabulary/index.js';
import type { Marks } from '../../viewer/marks.js';

/** A lasso is shown from the first step of its loop, and any other finding at its end. */
export function findingMarks({ loopFrom, statements }: Pick<Claim, 'loopFrom' | 'statements'>, length: number): Marks {
  return loopFrom === undefined ? { statements, faultAt: length } : { statements, loopFrom, start: loopFrom + 1 };
}
