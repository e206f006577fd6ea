// Further scenarios to put to a kernel, which tell apart the changes that all reproduce one counterexample. Half of
// the random ones make only its calls, and the rest also the other calls of their managers and of the Task Manager.

import {
  CALLS,
  type CallName,
  isInterruptSend,
  type Scenario,
  type Step,
  type StepFields,
  usesManager,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { callsUnder, departures } from '../generation/domain.js';
import { scenarioOfRun, scenarios } from '../generation/scenarios.js';
import type { Constraints } from '../shrinking/candidates.js';
import { objectCount } from '../shrinking/edit.js';

const MOST_NEIGHBOURS: number = 60;
const RANDOM_TRIALS: number = 120;
const MOST_STEPS: number = 30;
const MOST_OBJECTS: number = 24;

/** The scenario with one step left out, moved or given another number, and two ticks at its end to show the outcome. */
export function neighbours(scenario: Scenario): Scenario[] {
  const { system, steps } = scenario;
  const variants = steps.flatMap((step: Step, at: number): Step[][] =>
    [
      steps.toSpliced(at, 1),
      ...(at > 0 ? [steps.toSpliced(at - 1, 2, step, steps[at - 1])] : []),
      ...(step.op === 'tick' ? [] : [steps.toSpliced(at, 0, step)]),
      ...renumbered(step, system.priorities).map((other: Step) => steps.with(at, other)),
    ].slice(0, at < steps.length - MOST_STEPS ? 0 : undefined),
  );
  const broken = departures(scenario);
  return variants
    .map((each: Step[]): Scenario => ({ system, steps: [...each, { op: 'tick' }, { op: 'tick' }] }))
    .filter((each: Scenario) => departures(each).every((limit: string) => broken.includes(limit)))
    .slice(-MOST_NEIGHBOURS);
}

function renumbered(step: Step, priorities: number): Step[] {
  return Object.entries(step as StepFields).flatMap(([key, value]): Step[] => {
    if (typeof value !== 'number') return [];
    const [least, most] = [Number(key === 'times'), key === 'priority' ? Math.min(priorities, 255) : WORD_MAX];
    return [value - 1, value + 1]
      .filter((each) => each >= least && each <= most)
      .map((each) => ({ ...step, [key]: each }));
  });
}

export function* randomTrials(
  { system, steps }: Scenario,
  { calls: permitted, keepSystem }: Constraints,
): Generator<Scenario> {
  const { rules } = system;
  const made = [...new Set(steps.map(({ op }: Step) => op))].filter((op): op is CallName => op !== 'tick');
  const akin = callsUnder(rules, permitted).filter(
    (op: CallName) => CALLS[op].manager === 'task' || usesManager(made, CALLS[op].manager),
  );
  const interrupts = steps.some(isInterruptSend);
  const sources = [made, akin].flatMap((calls: CallName[]) =>
    [system, keepSystem ? system : undefined].map((given) => scenarios({ calls, rules, interrupts, system: given })),
  );
  for (let run = 0; run < RANDOM_TRIALS; run++) {
    const trial = scenarioOfRun(sources[run % sources.length], 1, run);
    if (objectCount(trial.system) <= MOST_OBJECTS)
      yield { system: trial.system, steps: trial.steps.slice(0, MOST_STEPS) };
  }
}
