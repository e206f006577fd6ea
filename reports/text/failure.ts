// A failing scenario as a few lines that one can read: the system, the steps, the first difference.

import {
  type Environment,
  type ExchangeDeclaration,
  isTaskCall,
  labelledStep,
  type MailboxDeclaration,
  nameRules,
  type Observation,
  type Return,
  type SemaphoreDeclaration,
  type StatementRun,
  type Step,
  type System,
  type TaskDeclaration,
} from '../../model/vocabulary/index.js';
import type { Counterexample, Explained, Failure } from '../../properties/harness/lockstep/result.js';
import { describeResult } from '../viewer/words.js';
import { environmentRows } from './environment.js';
import { counted } from './numbers.js';
import { formatTable, printable } from './plain.js';

const MOST_ITEMS: number = 10;
const MOST_STEPS: number = 40;

function list(items: readonly (string | number)[]): string {
  if (items.length <= MOST_ITEMS) return items.join(', ');
  return `${items.slice(0, MOST_ITEMS - 2).join(', ')} ... ${items.at(-1)} (${items.length} in all)`;
}

function formatTask({ name, priority, maxPriority }: TaskDeclaration, classes: number): string {
  if (classes === 1) return name;
  return `${name} (priority ${priority}${maxPriority > 0 ? `, at most ${maxPriority}` : ''})`;
}

/** Leaves out what has its default. */
export function formatSystem(system: System, environment: Environment = {}): string {
  const { priorities, table, timeChains, clock } = system;
  const mailbox = ({ name, segments }: MailboxDeclaration): string =>
    segments.length > 0 ? `${name} (holds ${list(segments)})` : name;
  const exchange = ({ name, size, low, high, filled }: ExchangeDeclaration): string =>
    `${name} (size ${size}, low ${low}, high ${high}, filled ${filled})`;
  const rows = [
    ['rules', system.rules ? nameRules(system.rules) : ''],
    ['tasks', list(system.tasks.map((task: TaskDeclaration) => formatTask(task, priorities)))],
    ['classes', priorities > 1 || table.length > 1 ? `${priorities}, table ${list(table)}` : ''],
    ['clock', clock > 0 ? `${clock}` : ''],
    ['time chains', timeChains > 1 ? `${timeChains}` : ''],
    ['semaphores', list(system.semaphores.map(({ name, count }: SemaphoreDeclaration) => `${name} (count ${count})`))],
    ['segments', list(system.segments.map(({ name }: { name: string }) => name))],
    ['mailboxes', list(system.mailboxes.map(mailbox))],
    ['exchanges', list(system.exchanges.map(exchange))],
    ...environmentRows(environment),
  ];
  return formatTable(rows.filter(([, text]: string[]) => text !== ''));
}

function formatOutcome({ returns, sign, line }: Observation): string {
  const returned = returns.map((one: Return) => `${one.task}: ${describeResult(one)}`);
  return [...returned, ...(sign ? [`interrupt: ${sign}`] : []), ...(line ? [`interrupt line ${line}`] : [])].join(', ');
}

function actorOf(step: Step, index: number, trace: readonly Observation[], first: string): string {
  if (!isTaskCall(step)) return '';
  return index === 0 ? first : (trace[index - 1]?.running ?? '(idle)');
}

export interface StepTable {
  readonly steps: readonly Step[];
  readonly trace: readonly Observation[];
  /** The task that runs after boot. */
  readonly booted: string;
  /** The step to mark, from 1. */
  readonly marked?: number;
  /** Of a long scenario, only so many steps are shown: the first few and the last. */
  readonly most?: number;
  /** What the tasks of a design do between the steps. */
  readonly statements?: readonly StatementRun[];
}

export function formatSteps({ steps, trace, booted, marked, most = MOST_STEPS, statements = [] }: StepTable): string {
  const row = (step: Step, index: number): string[] => [
    `${index + 1 === marked ? '>' : ' '} ${String(index + 1).padStart(String(steps.length).length)}`,
    actorOf(step, index, trace, booted),
    labelledStep(step),
    ...(trace[index] ? [trace[index].running ?? '(idle)', formatOutcome(trace[index])] : []),
  ];
  const rows = steps.map(row);
  for (const { after, task, text } of statements.toReversed()) rows.splice(after, 0, ['', task, text]);
  const hidden = rows.length - most;
  if (hidden > 1) rows.splice(most >> 2, hidden, [`  ... ${hidden} more steps`]);
  return formatTable([['', 'by', 'step', 'then runs', 'results'], ...rows], '');
}

function formatAllowed(allowed: readonly Observation[]): string {
  const rows = allowed.map((each: Observation) => [
    each.running === null ? 'nobody runs' : `${each.running} runs`,
    formatOutcome(each),
  ]);
  return formatTable([...rows.slice(0, MOST_ITEMS), ...(rows.length > MOST_ITEMS ? [['...']] : [])]);
}

export function formatFailure({ step, message, difference, allowed, stderr, kind }: Failure): string {
  const located = kind !== 'crash' && kind !== 'hang' && kind !== 'protocol';
  const when = step === 0 ? 'At boot' : `At step ${step}`;
  const what = difference ? `the first difference is in ${difference.path || kind}:` : message;
  const lines = [located ? `${when}, ${what}` : message[0].toUpperCase() + message.slice(1)];
  if (difference) lines.push(formatTable(difference.values.map(({ kernel, value }) => [kernel, value])));
  if (allowed && allowed.length > 1)
    lines.push(`The rules allow any of these ${allowed.length}:`, formatAllowed(allowed));
  if (stderr) lines.push('Its standard error ends:', stderr.trimEnd().replace(/^/gm, '  | '));
  return printable(lines.join('\n'));
}

/** The rules with their text, and whether shrinking may have changed the fault. Nothing for a result that has neither. */
export function formatRules({ explanation }: Explained): string[] {
  const { rules = [], changedFrom } = explanation ?? {};
  const entries = rules.flatMap(({ id, text, change }) => [
    `  ${id}`,
    wrapped(text, '    '),
    ...(change ? [wrapped(changeSentence(change), '    ')] : []),
  ]);
  return [
    ...(rules.length > 0 ? [[rulesHeading(rules.length), ...entries].join('\n')] : []),
    ...(changedFrom ? [`${CHANGED} ${changedFrom}`] : []),
  ].map(printable);
}

export const CHANGED: string =
  'Shrinking may have gone over to another fault. The failure that was found first was this:';

export function changeSentence(change: string): string {
  return `The model does the same if${change.startsWith('in ') ? ',' : ''} ${change}.`;
}

export function rulesHeading(rules: number): string {
  return rules === 1
    ? 'The rule that is most likely broken:'
    : 'The rules that are most likely broken, likeliest first:';
}

function wrapped(text: string, indent: string): string {
  return text.replace(/(.{1,96})(?: |$)/g, `${indent}$1\n`).trimEnd();
}

export function formatCounterexample(counterexample: Counterexample): string {
  const { system, environment, steps, failure, shrunkFrom, file, replay, explanation } = counterexample;
  const shrunk = shrunkFrom > steps.length ? `, shrunk from ${shrunkFrom}` : '';
  return [
    ...(explanation ? [printable(explanation.sentence)] : []),
    `${counted(steps.length, 'step')}${shrunk}, with the results that the rules give:`,
    formatSystem(system, environment),
    ...(steps.length > 0 ? [formatSteps({ ...counterexample, marked: failure.step })] : []),
    formatFailure(failure),
    ...formatRules(counterexample),
    ...(file ? [printable(`Saved as ${file}${replay ? `\nReplay with: ${replay}` : ''}`)] : []),
  ].join('\n\n');
}
