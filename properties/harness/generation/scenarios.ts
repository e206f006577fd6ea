// Scenarios as a fast-check arbitrary.

import fc from 'fast-check';
import { CALL_NAMES, type CallName, type Scenario, type System } from '../../../model/vocabulary/index.js';
import { probeEverything } from './probes.js';
import { type Profile, profiles } from './profile.js';
import { Dice } from './random.js';
import { Scene } from './scenario-builder.js';
import { type Span, spans, without } from './spans.js';
import { drawSystem } from './systems.js';
import { playBody } from './tactics.js';

export interface Space {
  /** The calls that may be made; all 29 if absent. Ticks are part of every run. */
  readonly calls?: readonly CallName[];
  /** Random if absent. */
  readonly system?: System;
}

class ScenarioArbitrary extends fc.Arbitrary<Scenario> {
  private readonly calls: readonly CallName[];
  private readonly profiles: fc.Arbitrary<Profile>;

  constructor(
    private readonly space: Space,
    blind: boolean,
  ) {
    super();
    this.calls = space.calls ?? CALL_NAMES;
    this.profiles = profiles(this.calls, blind);
  }

  generate(random: fc.Random): fc.Value<Scenario> {
    const dice = new Dice(random);
    const profile = this.profiles.generate(random, undefined).value;
    const scene = new Scene(dice, profile, this.space.system ?? drawSystem(dice, profile));
    playBody(scene, this.calls);
    scene.calls = this.calls;
    probeEverything(scene);
    return new fc.Value({ system: scene.system, steps: scene.steps }, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Scenario {
    return false;
  }

  /** Enough for a property under `fc.assert`. Kernel faults get the far stronger `shrink` of `../shrinking/`. */
  shrink({ system, steps }: Scenario): fc.Stream<fc.Value<Scenario>> {
    return fc
      .stream(spans(steps.length))
      .map((span: Span) => new fc.Value({ system, steps: without(steps, span) }, undefined));
  }
}

/** `blind` suits the mix to a kernel that is judged by its observations alone. */
export function scenarios(space: Space = {}, blind: boolean = false): fc.Arbitrary<Scenario> {
  return new ScenarioArbitrary(space, blind);
}

/** A run depends on the seed and its own number alone, so any worker can make any run. */
export function scenarioOfRun(arbitrary: fc.Arbitrary<Scenario>, seed: number, run: number): Scenario {
  return fc.sample(arbitrary, { seed: scramble(scramble(seed) + run), numRuns: 1 })[0];
}

/** One to one on 32 bits: runs never share a seed, and neighbours do not start alike. */
function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x45d9f3b);
  const twice = Math.imul(once ^ (once >>> 16), 0x45d9f3b);
  return twice ^ (twice >>> 16);
}
