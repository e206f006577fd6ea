// Passes over the system's tasks, objects, classes and table.

import type {
  MailboxDeclaration,
  ObjectArgument,
  Scenario,
  Step,
  System,
  TaskDeclaration,
} from '../../../model/vocabulary/index.js';
import { KINDS, LISTS, namesOf } from '../../../model/vocabulary/names.js';
import { spans, without } from '../generation/spans.js';
import { type Edit, fieldsOf, renameIn } from './edit.js';
import { rebuild, type StepWithCaller, withCallers } from './keep-callers.js';
import { withSystem } from './number-fields.js';

function systemWithout(system: System, kind: ObjectArgument, gone: ReadonlySet<string>): System {
  const mailboxes = system.mailboxes.map(({ name, segments }: MailboxDeclaration) => ({
    name,
    segments: segments.filter((segment: string) => !gone.has(segment)),
  }));
  const tidied = { ...system, mailboxes };
  return { ...tidied, [LISTS[kind]]: tidied[LISTS[kind]].filter(({ name }: { name: string }) => !gone.has(name)) };
}

/** Without the objects, and without the steps that name them. */
export function removeObjects({ system, steps }: Scenario, kind: ObjectArgument, names: readonly string[]): Scenario {
  const gone = new Set(names);
  return {
    system: systemWithout(system, kind, gone),
    steps: steps.filter((step: Step) => !gone.has(fieldsOf(step)[kind] ?? '')),
  };
}

/** Removes the objects, and makes the steps that named them name the replacement. */
function mergeObjects(
  { system, steps }: Scenario,
  kind: ObjectArgument,
  names: readonly string[],
  replacement: string,
): Scenario {
  const replacements = new Map(names.map((name: string) => [name, replacement]));
  return {
    system: systemWithout(system, kind, new Set(names)),
    steps: steps.map((step: Step) => renameIn(step, kind, replacements)),
  };
}

function namedIn({ steps }: Scenario, kind: ObjectArgument): Set<string | undefined> {
  return new Set(steps.map((step: Step) => fieldsOf(step)[kind]));
}

/** Drops objects that no step names. Tasks stay, as they can matter without being named. */
export function* dropUnused(scenario: Scenario): Generator<Edit> {
  for (const kind of KINDS.filter((each: ObjectArgument) => each !== 'task')) {
    const named = namedIn(scenario, kind);
    const unused = namesOf(scenario.system, kind).filter((name: string) => !named.has(name));
    yield (): Scenario => removeObjects(scenario, kind, unused);
  }
}

export function* dropObjects(scenario: Scenario): Generator<Edit> {
  for (const kind of KINDS) {
    const names = namesOf(scenario.system, kind);
    const named = namedIn(scenario, kind);
    for (const span of spans(names.length)) {
      const [gone, kept] = [names.slice(...span), without(names, span)];
      if (kind !== 'task' || kept.length > 0) yield (): Scenario => removeObjects(scenario, kind, gone);
      if (!gone.some((name: string) => named.has(name))) continue;
      for (const replacement of kept.length > 4 ? [kept[0], kept[kept.length - 1]] : kept) {
        yield (): Scenario => mergeObjects(scenario, kind, gone, replacement);
      }
    }
  }
}

function starving(system: System, gone: ReadonlySet<string>): System {
  const tasks = system.tasks.map(({ name }: TaskDeclaration) => ({
    name,
    priority: Number(gone.has(name)),
    maxPriority: 0,
  }));
  return { ...system, priorities: 2, table: [0], tasks };
}

/** Tasks go with the calls that they made, and the others still make theirs. */
export function* dropCallers(scenario: Scenario): Generator<Edit> {
  const names = namesOf(scenario.system, 'task');
  const entries = withCallers(scenario);
  for (const span of spans(names.length)) {
    const gone = new Set(names.slice(...span));
    if (gone.size === names.length) continue;
    const system = (): System => systemWithout(scenario.system, 'task', gone);
    const kept = (): StepWithCaller[] =>
      entries.filter(
        ({ step, caller }: StepWithCaller) => !gone.has(caller ?? '') && !gone.has(fieldsOf(step).task ?? ''),
      );
    yield (): Scenario => ({ system: system(), steps: kept().map(({ step }: StepWithCaller) => step) });
    yield (): Scenario => rebuild(system(), kept());
    // Where it matters how many tasks there are, or which number one has, they stay but never get the CPU.
    yield (): Scenario => rebuild(starving(scenario.system, gone), kept());
  }
}

export function* dropRows(scenario: Scenario): Generator<Edit> {
  const { table } = scenario.system;
  for (const span of spans(table.length)) {
    if (span[1] - span[0] < table.length) yield (): Scenario => withSystem(scenario, { table: without(table, span) });
  }
}

/** Classes merge into a neighbour, and those below move up. */
export function* dropClasses({ system, steps }: Scenario): Generator<Edit> {
  for (const [start, end] of spans(system.priorities - 1)) {
    const moved = (value: number): number => (value <= start ? value : Math.max(start, value - (end - start)));
    yield (): Scenario => ({
      system: {
        ...system,
        priorities: system.priorities - (end - start),
        table: system.table.map(moved),
        tasks: system.tasks.map(({ name, priority, maxPriority }: TaskDeclaration) => ({
          name,
          priority: moved(priority),
          maxPriority: moved(maxPriority),
        })),
      },
      steps: steps.map((step: Step) => ('priority' in step ? { ...step, priority: moved(step.priority) } : step)),
    });
  }
}

export function* emptyMailboxes(scenario: Scenario): Generator<Edit> {
  const { mailboxes } = scenario.system;
  for (const [index, { name, segments }] of mailboxes.entries()) {
    for (const span of spans(segments.length)) {
      yield (): Scenario =>
        withSystem(scenario, { mailboxes: mailboxes.with(index, { name, segments: without(segments, span) }) });
    }
  }
}

/** Closes the gaps in generated names such as `t7`. A name that a user chose stays. */
export function renumbered(scenario: Scenario): Scenario {
  const all = KINDS.map((kind: ObjectArgument) => namesOf(scenario.system, kind));
  const prefixes = ['t', 's', 'g', 'm', 'x'];
  const generated = (names: string[], index: number): boolean =>
    names.every((name: string) => name[0] === prefixes[index] && /^.\d+$/.test(name));
  if (!all.every(generated)) return scenario;
  const numbers = new Map(
    all.flatMap((names: string[]) =>
      names.map((name: string, index: number) => [name, name[0] + (index + 1)] as const),
    ),
  );
  return JSON.parse(JSON.stringify(scenario), (_key: string, value: string) => numbers.get(value) ?? value);
}
