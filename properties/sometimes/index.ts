// The *sometimes* properties: rare situations that the generator is held to reaching.

import { CALL_NAMES, type Operation } from '../../model/vocabulary/index.js';
import { OBJECTS } from './objects.js';
import { SCHEDULING } from './scheduling.js';
import type { Situation } from './situation.js';
import { TIME } from './time.js';

type Numbered = Situation & { readonly index: number };

const ALL: readonly Numbered[] = [...SCHEDULING, ...TIME, ...OBJECTS].map((situation: Situation, index: number) => ({
  ...situation,
  index,
}));

const BY_OPERATION: ReadonlyMap<Operation, readonly Numbered[]> = new Map(
  (['tick', ...CALL_NAMES] as const).map((op: Operation) => [
    op,
    ALL.filter(({ after }: Situation) => after.includes(op)),
  ]),
);

export const SITUATIONS: readonly string[] = ALL.map(({ name }: Situation) => name);

/** The situations that the operation can bring about, each with its place in `SITUATIONS`. */
export function situationsAfter(op: Operation): readonly Numbered[] {
  return BY_OPERATION.get(op) ?? [];
}
