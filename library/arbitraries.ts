// Systems and scenarios for the user's own fast-check properties.

import type fc from 'fast-check';
import { InputError, type Scenario, type System } from '../model/vocabulary/index.js';
import { refuseVacuous } from '../properties/checks/verify/verify.js';
import * as arbitraries from '../properties/harness/shrinking/arbitraries.js';
import { checkKeys, loadSystem, SCOPE, type Scope, type SystemSource, scopeOf } from './options.js';

export interface ScenarioOptions extends Scope {
  /** Random if absent. A given system is not shrunk. */
  readonly system?: SystemSource;
  /** Whether sends may come from interrupts. If absent, they may under rules with preemption or free tie-breaking. */
  readonly interrupts?: boolean;
}

/** fast-check makes only 100 runs unless it is told otherwise, so none is spent on a short scenario. */
const LEAST_LENGTH: number = 120;

/** Systems with the objects that the chosen calls need. They shrink to fewer tasks and objects, and smaller numbers. */
export function systems(options: Scope = {}): fc.Arbitrary<System> {
  checkKeys(options, SCOPE);
  return arbitraries.systems(scopeOf(options));
}

/** Scenarios like those that `verify` searches. They shrink in their system, their steps and their numbers. */
export function scenarios(options: ScenarioOptions = {}): fc.Arbitrary<Scenario> {
  checkKeys(options, [...SCOPE, 'system', 'interrupts']);
  const { interrupts } = options;
  if (interrupts !== undefined && typeof interrupts !== 'boolean')
    throw new InputError(`interrupts cannot be ${interrupts}`, 'Give true or false.');
  const { rules, calls } = scopeOf(options);
  const system = options.system === undefined ? undefined : loadSystem(options.system, rules).system;
  const limits = { rules, calls, system, interrupts };
  refuseVacuous(limits);
  return arbitraries.scenarios(limits, LEAST_LENGTH);
}
