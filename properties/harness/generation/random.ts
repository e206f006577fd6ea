import fc from 'fast-check';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export type Weighted<Value> = readonly (readonly [weight: number, value: Value])[];

const RESOLUTION: number = 1 << 24;

/** Random choices from fast-check's seeded generator, without the cost of an arbitrary for each. */
export class Random {
  constructor(private readonly source: fc.Random) {}

  between(min: number, max: number): number {
    const value = this.source.nextInt(min, max);
    // It comes as a float. One such field would make V8 change the layout of every object that it reaches, in every
    // kernel, and throw away the code that it had compiled for them.
    return (value | 0) === value ? value | 0 : value;
  }

  chance(probability: number): boolean {
    return this.fraction() < probability;
  }

  pick<Value>(values: readonly Value[]): Value {
    return values[this.between(0, values.length - 1)];
  }

  /** Favours the first, the last and those next to a power of two, as code tends to go wrong there. */
  pickEnds<Value>(values: readonly Value[]): Value {
    const { length } = values;
    if (length < 4 || this.chance(length > 8 ? 0.3 : 0.6)) return this.pick(values);
    const power = 1 << (31 - Math.clz32(length - 1));
    return values[this.pick([0, length - 1, length - 1, power - 1, power])];
  }

  weighted<Value>(choices: Weighted<Value>): Value {
    let total = 0;
    for (const choice of choices) total += choice[0];
    let left = this.fraction() * total;
    for (const choice of choices) {
      left -= choice[0];
      if (left < 0) return choice[1];
    }
    return choices[0][1];
  }

  shuffled<Value>(values: readonly Value[]): Value[] {
    const result = [...values];
    for (let last = result.length - 1; last > 0; last--) {
      const other = this.between(0, last);
      [result[last], result[other]] = [result[other], result[last]];
    }
    return result;
  }

  private fraction(): number {
    return this.between(0, RESOLUTION - 1) / RESOLUTION;
  }
}

export function seededRandom(seed: number): Random {
  return new Random(new fc.Random(xoroshiro128plus(seed)));
}
