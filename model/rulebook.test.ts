// Keeps the manual's rules and the machines' transitions in step.

import { expect, it } from 'vitest';
import { describeCharts } from './charts.js';
import { rulebook } from './rulebook.js';
import { RULE_VALUES, type Rules, TERMES_RULES } from './vocabulary/index.js';

/** These say what a system is, or what happens inside a step. The readers of files, the laws and `races` check them. */
const BEYOND_THE_MACHINES = `object.kinds object.limits task.body segment.payload time.chain-count exchange.routines
  exchange.disconnect-name interrupt.anywhere interrupt.serial interrupt.preempted-call interrupt.none-lost`.split(
  /\s+/,
);

const choices = Object.entries({ ...RULE_VALUES, mailboxCapacity: [null, 4] }).flatMap(([key, values]) =>
  values.slice(1).map((value) => ({ [key]: value })),
);
const free = { tieBreak: 'free', preemption: true, semaphoreGrant: 'retry' };
const transitions = [{}, ...choices, ...choices.map((choice) => ({ ...free, ...choice }))]
  .flatMap((choice) => describeCharts({ ...TERMES_RULES, ...choice } as Rules))
  .flatMap((chart) => chart.transitions);

it('every transition, under any choice, names a rule', () => {
  expect([...new Set(transitions.filter(({ rules }) => !rules?.length).map(({ id }) => id))]).toEqual([]);
});

it('the transitions carry all the rules of the manual, and no others', () => {
  const carried = new Set(transitions.flatMap(({ rules }) => rules ?? []));
  expect([...carried, ...BEYOND_THE_MACHINES].sort()).toEqual([...rulebook().keys()].sort());
});

it('a rule is plain text', () => {
  expect([...rulebook().values()].filter(({ text }) => /[`*[]/.test(text) || !text.endsWith('.'))).toEqual([]);
});
