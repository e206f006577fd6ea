// Where each name stands in its system's lists. Worked out once per system, as the checks run after every step.

import type { System } from '../../model/vocabulary/index.js';

export type Positions = ReadonlyMap<string, number>;

export interface SystemPositions {
  readonly tasks: Positions;
  readonly segments: Positions;
}

const known: WeakMap<System, SystemPositions> = new WeakMap();

export function positionsIn(system: System): SystemPositions {
  let positions = known.get(system);
  if (!positions) {
    positions = { tasks: positionsOf(system.tasks), segments: positionsOf(system.segments) };
    known.set(system, positions);
  }
  return positions;
}

function positionsOf(objects: readonly { readonly name: string }[]): Positions {
  const positions = new Map<string, number>();
  for (const { name } of objects) positions.set(name, positions.size);
  return positions;
}

/** A set of positions that is emptied in constant time, so that a check can find doubles without allocating. */
export class Marks {
  private readonly roundMarked: number[] = [];
  private round: number = 0;

  clear(size: number): void {
    this.round++;
    while (this.roundMarked.length < size) this.roundMarked.push(0);
  }

  has(position: number): boolean {
    return this.roundMarked[position] === this.round;
  }

  /** False if it was marked already. */
  add(position: number): boolean {
    const fresh = !this.has(position);
    this.roundMarked[position] = this.round;
    return fresh;
  }
}
