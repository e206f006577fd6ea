// Where no single edit helps, a shorter scenario may still lie a few sideways moves away: another call that blocks,
// a spare task, a quicker probe. This is a seeded random walk among failing scenarios of about the same length.

import {
  CALL_NAMES,
  type CallName,
  MANAGER_CALLS,
  type Scenario,
  type Step,
  ticksIn,
} from '../../../model/vocabulary/index.js';
import { probeSomething } from '../generation/probes.js';
import type { Profile } from '../generation/profile.js';
import { type Dice, seededDice } from '../generation/random.js';
import { Scene } from '../generation/scenario-builder.js';
import { playStep } from '../generation/tactics.js';
import type { Candidate, Constraints, Failing, Trial } from './candidates.js';
import { STEP_VARIATIONS, VARIATIONS } from './variations.js';

/** Candidates made from the pool before any verdict on them is used, so that pipelining changes nothing. */
const ROUND: number = 48;
const POOL_SIZE: number = 24;
/** How many steps longer than the best a parent or a child is. */
const DETOURS: readonly number[] = [0, 0, 0, 0, 1, 1, 2];
/** Rounds are not free even if every candidate is a repeat. */
const ROUND_COST: number = 200;

/** A failing scenario with fewer steps, if one is found before `trial.spent` reaches the limit. */
export async function wander(
  start: Failing,
  trial: Trial,
  limit: number,
  rules: Constraints,
): Promise<Failing | undefined> {
  const { length } = start.scenario.steps;
  const dice = seededDice(length);
  const breeder = new Mutator(dice, start.scenario, rules);
  const pools: Scenario[][] = [[start.scenario], [], []];
  for (; trial.spent < limit; trial.spent += ROUND_COST) {
    const round = Array.from({ length: ROUND }, (): Candidate => {
      const pool = pools[dice.pick(DETOURS)];
      return { scenario: breeder.childOf(dice.pick(pool.length > 0 ? pool : pools[0]), length + dice.pick(DETOURS)) };
    });
    for await (const [failing] of trial.failing(round, limit)) {
      const pool = pools[failing.scenario.steps.length - length];
      if (pool === undefined) return failing;
      pool[pool.length < POOL_SIZE ? pool.length : dice.between(0, POOL_SIZE - 1)] = failing.scenario;
    }
  }
  return undefined;
}

class Mutator {
  private readonly profile: Profile;

  constructor(
    private readonly dice: Dice,
    ancestor: Scenario,
    private readonly rules: Constraints,
  ) {
    const used = new Set(ancestor.steps.map(({ op }: Step) => op));
    // Calls of a manager that the failure never touched could only lead to some other fault.
    const related = Object.values(MANAGER_CALLS).flatMap((calls: readonly CallName[]) =>
      calls === MANAGER_CALLS.task || calls.some((call: CallName) => used.has(call)) ? calls : [],
    );
    const calls = (rules.calls ?? CALL_NAMES).filter((call: CallName) => related.includes(call));
    this.profile = {
      theme: 'plain',
      calls: calls.map((call: CallName) => [used.has(call) ? 4 : 1, call]),
      tickWeight: 0.2,
      edginess: 0.1,
      refusals: 0.5,
      // Also the run's allowance of ticks, which must reach the deadlines that the ancestor reached.
      length: ancestor.steps.reduce((sum: number, step: Step) => sum + ticksIn(step), 0),
    };
  }

  childOf(parent: Scenario, length: number): Scenario {
    const { dice } = this;
    let child = parent;
    for (let changes = dice.pick([0, 1, 1, 2, 2, 2, 3, 3, 4]); changes > 0 && child.steps.length > 0; changes--) {
      child = dice.weighted(this.rules.keepSystem ? STEP_VARIATIONS : VARIATIONS)(child, dice);
    }
    return this.improvise(child, length, child === parent || dice.chance(0.4));
  }

  /** Puts new steps, chosen from the state, in the place of some old ones, and adds more at the end. */
  private improvise({ system, steps }: Scenario, length: number, rewrite: boolean): Scenario {
    const { dice } = this;
    const scene = new Scene(dice, this.profile, system);
    const start = rewrite ? dice.between(0, steps.length) : steps.length;
    const end = start + dice.pick([0, 1, 1, 1, 2, 2, 3, steps.length]);
    for (const step of steps.slice(0, start)) scene.force(step);
    for (let added = dice.pick([1, 1, 1, 2]); rewrite && added > 0; added--) playStep(scene);
    for (const step of steps.slice(end)) scene.force(step);
    for (let tries = 0; tries < 8 && scene.steps.length < length; tries++) {
      (scene.state.running !== null && dice.chance(0.2) ? probeSomething : playStep)(scene);
    }
    return { system, steps: scene.steps.slice(0, length) };
  }
}
