// An adapter that answers everything rightly may still fail as it ends, as when a leak checker speaks up. No one
// scenario is in flight then, so the cause is looked for afterwards: ever longer stretches of the scenarios are each run
// in a process of their own, and the first stretch that ends badly is halved down to one scenario.

import { plainSystem, type Scenario } from '../../../model/vocabulary/index.js';
import { AT_ITS_END } from '../../harness/adapter/answer.js';
import type { Failure } from '../../harness/lockstep/result.js';
import { describeAdapterFailure, type ScenarioTest, verdicts } from '../../harness/lockstep/scenario-test.js';
import { type Failing, type ShrinkOptions, shrink } from '../../harness/shrinking/shrink.js';
import type { KernelsUnderTest } from './subject.js';

const UNTRACED: string = '; no single scenario was found that makes it do so';
const LONGEST_STRETCH: number = 512;
/** For finding the scenario, and again for shrinking it. Each try starts a process. */
const BUDGET_MS: number = 20_000;

/** Ends the adapter's process, if there is one. The scenario of a failure is a placeholder. */
export async function failingAtExit({ adapter }: KernelsUnderTest): Promise<Failing | undefined> {
  const failure = await adapter?.finish();
  return failure && { scenario: { system: plainSystem('t1'), steps: [] }, failure: describeAdapterFailure(failure, 0) };
}

export function isAtExit({ kind, message }: Failure): boolean {
  return kind === 'crash' && message.includes(AT_ITS_END);
}

/** Its scenario does not show it, so a pass of that scenario does not show that it is mended. */
export function isUntraced({ message }: Failure): boolean {
  return message.endsWith(UNTRACED);
}

export async function tracedExit(
  subject: KernelsUnderTest,
  found: Failing,
  scenarios: Iterator<Scenario>,
  options: ShrinkOptions,
): Promise<Failing> {
  const budget = (): AbortSignal =>
    AbortSignal.any([AbortSignal.timeout(BUDGET_MS), ...(options.signal ? [options.signal] : [])]);
  const cause = await firstCause(subject, scenarios, budget());
  if (cause === undefined)
    return { ...found, failure: { ...found.failure, message: found.failure.message + UNTRACED } };
  const test: ScenarioTest = {
    ...subject.test,
    window: 1,
    run: (scenario: Scenario) => exitAfter(subject, [scenario]),
  };
  return shrink(test, cause, { ...options, effort: 0, signal: budget() });
}

async function firstCause(
  subject: KernelsUnderTest,
  scenarios: Iterator<Scenario>,
  signal: AbortSignal,
): Promise<Failing | undefined> {
  for (let length = 1; !signal.aborted; length = Math.min(LONGEST_STRETCH, 2 * length)) {
    let stretch = Array.from({ length }, () => scenarios.next()).flatMap(({ done, value }): Scenario[] =>
      done ? [] : [value],
    );
    if (stretch.length === 0) break;
    if ((await exitAfter(subject, stretch)) === undefined) continue;
    while (stretch.length > 1) {
      const front = stretch.slice(0, stretch.length >> 1);
      stretch = (await exitAfter(subject, front)) ? front : stretch.slice(front.length);
    }
    const failure = await exitAfter(subject, stretch);
    return failure && { scenario: stretch[0], failure };
  }
  return undefined;
}

async function exitAfter(subject: KernelsUnderTest, stretch: readonly Scenario[]): Promise<Failure | undefined> {
  const { test } = subject;
  for await (const { failure } of verdicts(stretch, test.window, (scenario: Scenario) => test.run(scenario))) {
    if (failure) break;
  }
  const failure = (await failingAtExit(subject))?.failure;
  return failure && { ...failure, step: stretch[0].steps.length };
}
