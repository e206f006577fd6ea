// Chooses the boundaries at which a step of a crowd is interrupted. Such a step has up to 40,000 and each run is slow,
// but most are turns of a loop, so the choice is made by instruction and then by turn.

import type { Random } from '../../harness/generation/random.js';

/** An open boundary of a step that nothing interrupts. */
export interface Place {
  /** How many boundaries, open or not, come before it. */
  readonly index: number;
  readonly address: number;
  readonly locked: boolean;
}

const COUNTS = { gaps: 4, novel: 3, unlocked: 1, any: 3 } as const;

/** Gives their indices. `isFamiliar` says whether small systems run an instruction too. */
export function sampleBoundaries(
  random: Random,
  places: readonly Place[],
  isFamiliar: (address: number) => boolean,
): Set<number> {
  const turns = new Map<number, Place[]>();
  for (const place of places) {
    if (!turns.has(place.address)) turns.set(place.address, []);
    turns.get(place.address)?.push(place);
  }
  const oneTurn = (all: readonly Place[]): Place => random.pickEnds(all);
  const some = <Item>(items: readonly Item[], count: number): Item[] => random.shuffled(items).slice(0, count);
  const isLocked = ({ locked }: Place): boolean => locked;
  const loops = [...turns.values()];
  // Where the lock is let go in the middle of a step, an interrupt finds the work half done.
  const gaps = places.slice(places.findIndex(isLocked), places.findLastIndex(isLocked)).filter((one) => !one.locked);
  const novel = loops.filter(([{ address }]: Place[]) => !isFamiliar(address));
  const unlocked = places.filter((one: Place) => !one.locked);
  const chosen = [
    ...some(gaps, COUNTS.gaps),
    ...some(novel, COUNTS.novel).map(oneTurn),
    ...some(unlocked, COUNTS.unlocked),
    ...some(loops, COUNTS.any).map(oneTurn),
    // An interrupt that is left waiting from the start meets whatever looks for one on the way.
    ...places.filter(isLocked).slice(0, 1),
  ];
  return new Set(chosen.map(({ index }: Place): number => index));
}
