// Shrinking brings in calls that the failing scenario did not make. One that the kernel lacks, or gets wrong even in
// its simplest use, would lead to a different fault, so each is first tested on its own.

import {
  CALLS,
  type CallName,
  MANAGER_CALLS,
  type Manager,
  plainSystem,
  type Rules,
  type Scenario,
  type Step,
  type System,
  withRules,
} from '../../../model/vocabulary/index.js';
import { callsUnder } from '../generation/domain.js';
import type { ScenarioTest } from '../lockstep/scenario-test.js';
import { costsRestart, type Failing } from './candidates.js';

/** Any other argument is 1. */
const PLAIN_ARGUMENTS: Readonly<Record<string, string | number>> = {
  task: 't2',
  semaphore: 's1',
  mailbox: 'm1',
  segment: 'g1',
  exchange: 'x1',
  priority: 0,
};

/** With only the objects that the call needs, as a kernel may lack the others. */
function plainUse(op: CallName, rules: Rules | undefined): Scenario {
  const of = <Item>(manager: Manager, item: Item): Item[] => (MANAGER_CALLS[manager].includes(op) ? [item] : []);
  const system: System = {
    ...plainSystem('t1', 't2'),
    semaphores: of('semaphore', { name: 's1', count: 0 }),
    segments: of('mailbox', { name: 'g1' }),
    mailboxes: of('mailbox', { name: 'm1', segments: [] }),
    exchanges: of('interrupt', { name: 'x1', size: 2, low: 1, high: 2, filled: 0 }),
  };
  const values = CALLS[op].args.map((name: string) => [name, PLAIN_ARGUMENTS[name] ?? 1]);
  return { system: withRules(system, rules), steps: [{ op, ...Object.fromEntries(values) }] };
}

/** Those of the calls that the scenario makes already, or that pass. */
export async function usableCalls(
  test: ScenarioTest,
  { scenario, failure }: Failing,
  permitted?: readonly CallName[],
): Promise<CallName[]> {
  const { rules } = scenario.system;
  const calls = callsUnder(rules, permitted);
  const passed = calls.filter((op: CallName) => scenario.steps.some((step: Step) => step.op === op));
  // An adapter that crashes or hangs might do so on each of them, at the cost of a restart.
  if (costsRestart(failure)) return passed;
  for (const op of calls.filter((call: CallName) => !passed.includes(call))) {
    if ((await test.run(plainUse(op, rules), { shortTimeout: true })) === undefined) passed.push(op);
  }
  return passed;
}
