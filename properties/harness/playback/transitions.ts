// The transitions that the model takes in each step, and the objects that take them.

import { createModelKernel, type ModelKernel } from '../../../model/kernel.js';
import type { Taken } from './result.js';

/** A step of many ticks can take thousands. Beyond so many, one that is already listed is only counted. */
const MOST_IN_ORDER: number = 60;

let taken: { readonly id: string; readonly object: string; times: number }[] = [];
let places = new Map<string, number>();
let model: ModelKernel | undefined;

/** One model serves every playback, as a new one would have to learn its machines again. */
export function watchedModel(): ModelKernel {
  model ??= createModelKernel({ onTransitions: note });
  return model;
}

function note(ids: readonly string[], { name: object = '' }: { readonly name?: string }): void {
  for (const id of ids) {
    const key = `${object} ${id}`;
    const place = taken.length < MOST_IN_ORDER ? undefined : places.get(key);
    if (place === undefined) places.set(key, taken.push({ id, object, times: 1 }) - 1);
    else taken[place].times++;
  }
}

/** Those of the watched model since this was last called. */
export function takenSinceLast(): Taken[] {
  const since = taken.map(({ id, object, times }): Taken => (times > 1 ? [id, object, times] : [id, object]));
  [taken, places] = [[], new Map()];
  return since;
}
