// Which of two scenarios is the simpler. Every accepted edit goes down in this order, so shrinking ends.

import {
  CALLS,
  isInterruptSend,
  type MailboxDeclaration,
  type Scenario,
  type Step,
} from '../../../model/vocabulary/index.js';
import { objectCount } from './edit.js';
import { type NumberField, numbersOf } from './number-fields.js';

const sum = (values: readonly number[]): number => values.reduce((total: number, value: number) => total + value, 0);

const MEASURES: readonly ((scenario: Scenario) => number)[] = [
  ({ steps }: Scenario): number => steps.length,
  ({ system }: Scenario): number => objectCount(system),
  ({ system }: Scenario): number => system.exchanges.length + system.mailboxes.length,
  ({ system }: Scenario): number => system.table.length + system.priorities,
  ({ system }: Scenario): number => sum(system.mailboxes.map(({ segments }: MailboxDeclaration) => segments.length)),
  ({ steps }: Scenario): number => sum(steps.map(({ op }: Step) => (op === 'tick' ? 0 : CALLS[op].args.length))),
  ({ steps }: Scenario): number => steps.filter((step: Step) => 'until' in step).length,
  ({ steps }: Scenario): number => steps.filter(isInterruptSend).length,
  (scenario: Scenario): number => sum(numbersOf(scenario).map(({ value }: NumberField) => value)),
];

export function isSimpler(candidate: Scenario, than: Scenario): boolean {
  for (const measure of MEASURES) {
    const difference = measure(candidate) - measure(than);
    if (difference !== 0) return difference < 0;
  }
  return false;
}
