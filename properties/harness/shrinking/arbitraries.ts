// Systems and scenarios as fast-check arbitraries that shrink, for properties under `fc.assert`.

import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { InputError, type Scenario, type System } from '../../../model/vocabulary/index.js';
import { parseScenario } from '../formats/index.js';
import { isRestricted } from '../generation/domain.js';
import { profiles } from '../generation/profile.js';
import { Random } from '../generation/random.js';
import { type GenerationLimits, scenarios as generated, settledLimits } from '../generation/scenarios.js';
import { drawSystem } from '../generation/systems.js';
import type { Permitted } from './filter.js';
import { type Bookmark, type Proposal, proposals, START } from './proposals.js';

class ShrinkingArbitrary extends fc.Arbitrary<Scenario> {
  constructor(
    private readonly draw: (source: fc.Random) => Scenario,
    private readonly permitted: Permitted,
  ) {
    super();
  }

  generate(source: fc.Random): fc.Value<Scenario> {
    return new fc.Value(this.draw(source), START);
  }

  /** So that fast-check shrinks a scenario among the user's `examples` too, if it has all its defaults. */
  canShrinkWithoutContext(value: unknown): value is Scenario {
    try {
      return isDeepStrictEqual(parseScenario(value), value);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  shrink(scenario: Scenario, bookmark: unknown = START): fc.Stream<fc.Value<Scenario>> {
    return fc
      .stream(proposals(scenario, bookmark as Bookmark, this.permitted))
      .map(([simpler, next]: Proposal) => new fc.Value(simpler, next));
  }
}

export function scenarios(limits: GenerationLimits = {}, leastLength: number = 0): fc.Arbitrary<Scenario> {
  const arbitrary = generated(limits, false, leastLength);
  const permitted = { calls: settledLimits(limits).calls, keepSystem: limits.system !== undefined };
  return new ShrinkingArbitrary((source: fc.Random) => arbitrary.generate(source, undefined).value, permitted);
}

/** A system shrinks as a scenario with no steps does. */
export function systems(limits: Pick<GenerationLimits, 'calls' | 'rules'> = {}): fc.Arbitrary<System> {
  const { rules, calls } = settledLimits(limits);
  const drawn = profiles(calls, false, isRestricted(rules));
  const draw = (source: fc.Random): Scenario => ({
    system: drawSystem(new Random(source), drawn.generate(source, undefined).value, limits.rules),
    steps: [],
  });
  return new ShrinkingArbitrary(draw, { calls }).map(
    ({ system }: Scenario) => system,
    (system: unknown) => ({ system: system as System, steps: [] }),
  );
}
