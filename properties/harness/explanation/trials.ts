// Further scenarios to put to a kernel, which tell apart the changes that all reproduce one counterexample. They make
// only the calls that the counterexample makes, so the kernel is asked for nothing that it may lack.

import {
  type CallName,
  isInterruptSend,
  type Scenario,
  type Step,
  type StepFields,
  WORD_MAX,
} from '../../../model/vocabulary/index.js';
import { departures } from '../generation/domain.js';
import { scenarioOfRun, scenarios } from '../generation/scenarios.js';
import { objectCount } from '../shrinking/edit.js';

const MOST_NEIGHBOURS: number = 60;
const RANDOM_TRIALS: number = 60;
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

export function* randomTrials({ system, steps }: Scenario, keepSystem: boolean): Generator<Scenario> {
  const calls = [...new Set(steps.map(({ op }: Step) => op))].filter((op): op is CallName => op !== 'tick');
  const limits = { calls, rules: system.rules, interrupts: steps.some(isInterruptSend) };
  const own = scenarios({ ...limits, system });
  const any = keepSystem ? own : scenarios(limits);
  for (let run = 0; run < RANDOM_TRIALS; run++) {
    const trial = scenarioOfRun(run % 3 === 0 ? own : any, 1, run);
    if (objectCount(trial.system) <= MOST_OBJECTS)
      yield { system: trial.system, steps: trial.steps.slice(0, MOST_STEPS) };
  }
}
