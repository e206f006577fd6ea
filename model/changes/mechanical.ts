// The small changes that can be made to any transition: to its guard, its actions and its target.

import { describeChart } from '../charts.js';
import { refuses, ruleOfPart, rulesCarried } from '../machines/carried-rules.js';
import { CLOCK } from '../machines/messages.js';
import { type Action, type Arguments, actionOf, namesOf } from '../runtime/xstate-internals.js';
import { type ChartTransition, type Rules, STATUSES, type Status } from '../vocabulary/index.js';
import type { Change, Guard, Visit } from './changeable.js';

type Edit = Omit<Change, 'rule' | 'at'> & Partial<Pick<Change, 'rule'>>;
type Fields = Record<string, unknown>;

/** The numbers that the machines compare and compute with. */
const NUMBERS: readonly string[] = 'ticks until now units count priority maxPriority classes size low high'.split(' ');

const MISREADINGS: readonly (readonly [string, number, (value: number) => number])[] = [
  ['one too high', 0.9, (value: number): number => value + 1],
  ['one too low', 0.9, (value: number): number => value - 1],
  ['as 1', 0.6, (): number => 1],
  ['as a byte', 0.6, (value: number): number => value & 0xff],
];

/** These only pass a call or a result on. A kernel has no such code, so a mistake is looked for where they end. */
const RELAYS: readonly string[] =
  'passCallOn block enqueue appendWaiter insertWaiterByPriority fixResult returnResult'.split(' ');

/** A time limit that is misread breaks the rule about such limits, wherever that happens. */
const LIMIT_RULES: Readonly<Record<string, string>> = { ticks: 'wait.relative', until: 'wait.absolute' };

export function mechanicalChanges(visit: Visit, rules: Rules): Change[] {
  const { transition, machine, taken } = visit;
  const { id, guard, event } = transition;
  const [main] = rulesCarried(transition, rules);
  const ruleOf = (part: string): string => ruleOfPart(machine.id, part, rules) ?? main;
  // The transition that sends one of these says better what it is for.
  const weight = /^(join|leave|enqueue|disarm)$/.test(event) ? 0.8 : 1;
  const placed = (at: string[], place: string, rule: string, edits: readonly Edit[]): Change[] =>
    edits.map(({ description, likelihood, ...edit }: Edit) => ({
      rule,
      ...edit,
      at,
      likelihood: weight * likelihood,
      description: `in ${place}, ${description}`,
    }));
  const here = (rule: string, edits: readonly Edit[]): Change[] => placed([id], `'${id}'`, rule, edits);
  // A kernel seldom has a copy of its code for each state, so one mistake may be in all that use the part.
  const everywhere = (part: string, edits: readonly Edit[]): Change[] => {
    const uses = (other: ChartTransition): boolean =>
      other.actions.includes(part) || (other.event === event && other.guard === part);
    const at = transitionsOf(machine).flatMap((each: ChartTransition) => (uses(each) ? [each.id] : []));
    const isShared = at.length > 1 && !(STATUSES as readonly string[]).includes(part);
    return [...placed(at, `the ${machine.id}`, ruleOf(part), isShared ? edits : []), ...here(ruleOf(part), edits)];
  };
  const ofGuard = guard === null ? [] : everywhere(guard, guardEdits(guard));
  if (taken === undefined) return ofGuard;
  // The rule about a stray TS$RESM says itself that nothing changes.
  const isRefusal = refuses(transition) && !/stray/.test(main);
  return [
    ...ofGuard,
    ...taken.actions.flatMap((action: Action) => everywhere(action.name, actionEdits(action, taken.args))),
    ...here(main, [{ description: 'nothing is done', likelihood: 0.7, stays: true, actions: () => [] }]),
    ...here(main, taken.moves ? [{ description: 'the state stays as it is', likelihood: 0.6, stays: true }] : []),
    ...additions(visit, taken.args).flatMap((extra: Action) =>
      here(isRefusal ? 'status.refusal' : ruleOf(extra.name), [
        { description: `${extra.name} is done too`, likelihood: 0.5, actions: (all) => [...all, wherePossible(extra)] },
      ]),
    ),
  ];
}

const charts: WeakMap<object, readonly ChartTransition[]> = new WeakMap();

export function transitionsOf(machine: Visit['machine']): readonly ChartTransition[] {
  if (!charts.has(machine)) charts.set(machine, describeChart(machine).transitions);
  return charts.get(machine) as readonly ChartTransition[];
}

function guardEdits(name: string): Edit[] {
  return [
    { description: `the guard ${name} never holds`, likelihood: 0.9, guard: () => false },
    { description: `the guard ${name} always holds`, likelihood: 0.7, guard: () => true },
    { description: `the guard ${name} is flipped`, likelihood: 0.6, guard: (args, real) => !real(args) },
    ...misreadings(name, (misread) => ({ guard: (args: Arguments, real: Guard) => real(misread(args)) })),
  ];
}

function misreadings(part: string, edit: (misread: (args: Arguments) => Arguments) => Partial<Edit>): Edit[] {
  return NUMBERS.flatMap((key: string) =>
    MISREADINGS.map(([words, likelihood, wrong]) => ({
      description: `${part} reads ${key} ${words}`,
      likelihood,
      ...(key in LIMIT_RULES && { rule: LIMIT_RULES[key] }),
      ...edit((args: Arguments) => misread(args, key, wrong) as Arguments),
    })),
  );
}

/** The arguments with that number changed, wherever it stands in the context, the event or its call. */
function misread(value: object, key: string, wrong: (value: number) => number): object {
  const fields = value as Fields;
  if (typeof fields[key] === 'number') return { ...fields, [key]: wrong(fields[key]) };
  for (const part of ['event', 'call', 'want', 'context']) {
    const changed = fields[part] && misread(fields[part] as object, key, wrong);
    if (changed !== fields[part]) return { ...fields, [part]: changed };
  }
  return value;
}

export function replacing(
  name: string,
  compute: (args: Arguments, real: Action['compute']) => object,
): Change['actions'] {
  return (actions: readonly Action[]): Action[] =>
    actions.map((each: Action) =>
      each.name === name ? { ...each, compute: (args: Arguments) => compute(args, each.compute) } : each,
    );
}

function actionEdits(action: Action, sample: Arguments): Edit[] {
  const { name } = action;
  const result = ({ compute }: Action): string | undefined => attempt(() => JSON.stringify(compute(sample)));
  const altered = [
    ...misreadings(name, (misread) => ({ actions: replacing(name, (args, real) => real(misread(args))) })),
    ...STATUSES.map((status: Status) => ({
      description: `the status of ${name} is ${status}`,
      likelihood: 0.85,
      actions: replacing(name, (args, real) => withStatus(real(args), status)),
    })),
  ];
  return [
    { description: `${name} is left out`, likelihood: 0.8, actions: (all) => all.filter((each) => each.name !== name) },
    ...(RELAYS.includes(name) ? [] : altered).filter(
      ({ actions }: Edit) => result((actions?.([action]) ?? [])[0]) !== result(action),
    ),
  ];
}

function withStatus(value: object, status: Status): object {
  const fields = value as Fields;
  if (fields.type === 'signed') return { ...fields, value: status };
  const key = ['value', 'result'].find((each: string) => 'status' in Object(fields[each]));
  return key === undefined ? value : { ...fields, [key]: { ...(fields[key] as object), status } };
}

/** The other actions of the machine that make sense for the event. */
function additions({ machine, transition }: Visit, sample: Arguments): Action[] {
  return namesOf(machine, 'actions')
    .filter((name: string) => !transition.actions.includes(name) && name !== 'advance')
    .map((name: string) => actionOf(machine, name))
    .filter(({ compute }: Action) => attempt(() => compute(sample)));
}

/** The action, but doing nothing where it has nothing to act on, such as the first waiter of an empty queue. */
function wherePossible(action: Action): Action {
  const nothing = action.kind === 'assign' ? {} : { type: 'nothing', to: CLOCK };
  const compute = (args: Arguments): object => {
    const value = attempt(() => action.compute(args)) as Fields | undefined;
    return value === undefined || (action.kind === 'emit' && value.to == null) ? nothing : value;
  };
  return { ...action, compute };
}

function attempt<Value>(run: () => Value): Value | undefined {
  try {
    return run();
  } catch {
    return undefined;
  }
}
