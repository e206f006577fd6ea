// A design, with its names as declared and its labels turned into indexes; and the way back to a file's form.

import type {
  Design,
  Formula,
  Instruction,
  Program,
  ProgramCall,
  System,
  Variable,
} from '../../../model/vocabulary/index.js';
import type { InstructionFields, StatementFields } from './design-schema.js';
import { FieldError, formatPath, type Path, quote, suggest } from './field-error.js';
import { KEYWORDS, parseFormula, type Scope, variableIndex } from './formula.js';
import { foldName, type Names } from './names.js';
import type { ExchangeFields, SystemFields, TaskFields } from './system-schema.js';

export function resolveDesign(fields: SystemFields, names: Names, root: Path): Design {
  const { tasks, exchanges, variables, invariants } = fields;
  const sections = tasks
    .flatMap(({ program = [] }: TaskFields) => program)
    .flatMap(({ inside, reading }: InstructionFields) => [...sectionsOf(inside), ...sectionsOf(reading)]);
  const scope = { names, variables: checkVariables(variables, root), sections: [...new Set(sections)] };
  if (invariants.length > 0 && tasks.every(({ program }: TaskFields) => program === undefined)) {
    throw new FieldError([...root, 'invariants'], 'there are invariants, but no programs', 'Give a task a program.');
  }
  return {
    programs: tasks.map(({ program }: TaskFields, index: number): Program | null =>
      program ? resolveProgram(program, scope, [...root, 'tasks', index, 'program']) : null,
    ),
    signalsAfterBrake: exchanges.map(({ signalsAfterBrake }: ExchangeFields): number => signalsAfterBrake),
    variables,
    invariants: invariants.map((text: string, index: number) =>
      parseFormula(text, scope, [...root, 'invariants', index]),
    ),
  };
}

/** The system with its design, as a file has them. */
export function withDesign(system: System, { programs, signalsAfterBrake, variables, invariants }: Design): object {
  return {
    ...system,
    tasks: system.tasks.map((task: object, index: number) => ({
      ...task,
      program: programs[index]?.map(({ written }: Instruction) => written),
    })),
    exchanges: system.exchanges.map((exchange: object, index: number) => ({
      ...exchange,
      signalsAfterBrake: signalsAfterBrake[index],
    })),
    variables,
    invariants: invariants.map(({ text }: Formula) => text),
  };
}

/** Gives their folded names. */
function checkVariables(variables: readonly Variable[], root: Path): string[] {
  const folded = variables.map(({ name }: Variable) => foldName(name));
  for (const [index, { name, value, max }] of variables.entries()) {
    const error = (reason: string, remedy: string): FieldError =>
      new FieldError([...root, 'variables', index], `the variable ${quote(name)} ${reason}`, remedy);
    if (!/^[a-z]\w*$/i.test(name) || KEYWORDS.includes(folded[index])) {
      const remedy = `Use a letter and then letters, digits or underscores, and none of: ${KEYWORDS.join(', ')}.`;
      throw error('has a name that a formula cannot hold', remedy);
    }
    if (folded.indexOf(folded[index]) < index) throw error('is declared twice', 'Rename one of them.');
    if (value > max) throw error(`starts at ${value}, above its max, ${max}`, 'Raise max.');
  }
  return folded;
}

function resolveProgram(program: readonly InstructionFields[], scope: Scope, root: Path): Program {
  const labels = findLabels(program, root);
  const target = (label: string, path: Path): number => {
    const index = labels.get(foldName(label));
    if (index !== undefined) return index;
    const remedy = suggest(label, [...labels.keys()]);
    throw new FieldError(path, `${formatPath(path)} names the unknown label ${quote(label)}`, remedy);
  };
  return program.map((written: InstructionFields, index: number): Instruction => {
    const { label: _, on = {}, goto, inside, reading, progress, ...action } = written;
    const path = [...root, index];
    const branch = ([ending, label]: [string, string]): [string, number] => [
      ending,
      target(label, [...path, 'on', ending]),
    ];
    if (action.op === 'test' && Object.keys(on).length === 0) {
      const remedy = 'Add a branch, such as on: { false: LABEL }, or use op: assert.';
      throw new FieldError(path, `${formatPath(path)} is a test that has no branch`, remedy);
    }
    return {
      action: resolveAction(action as ProgramCall | StatementFields, scope, path),
      on: Object.fromEntries(Object.entries(on).map(branch)),
      next: goto === undefined ? (index + 1) % program.length : target(goto, [...path, 'goto']),
      inside: sectionsOf(inside),
      reading: sectionsOf(reading),
      ...(progress !== undefined && { progress: progress === 'true' }),
      written,
    };
  });
}

function resolveAction(action: ProgramCall | StatementFields, scope: Scope, path: Path): Instruction['action'] {
  if ('that' in action) return { op: action.op, formula: parseFormula(action.that, scope, [...path, 'that']) };
  if (action.op !== 'set') return scope.names.resolveArguments(action, path);
  const variable = variableIndex(action.variable, scope, [...path, 'variable']);
  return { op: 'set', variable, formula: parseFormula(action.to, scope, [...path, 'to']) };
}

function sectionsOf(written: InstructionFields['inside'] = []): string[] {
  return [...new Set([written].flat().map(foldName))];
}

function findLabels(program: readonly InstructionFields[], root: Path): Map<string, number> {
  const labels = new Map<string, number>();
  for (const [index, { label }] of program.entries()) {
    if (label === undefined) continue;
    if (labels.has(foldName(label))) {
      throw new FieldError([...root, index, 'label'], `the label ${quote(label)} is used twice`, 'Rename one of them.');
    }
    labels.set(foldName(label), index);
  }
  return labels;
}
