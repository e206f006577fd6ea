// A task's program, with its names as declared and its labels turned into indexes.

import type { Instruction, Program, ProgramCall } from '../../../model/vocabulary/index.js';
import { FieldError, formatPath, type Path, quote, suggest } from './field-error.js';
import { foldName, type Names } from './names.js';
import type { InstructionFields } from './step-schema.js';

export function resolveProgram(program: readonly InstructionFields[], names: Names, root: Path): Program {
  const labels = findLabels(program, root);
  const target = (label: string, path: Path): number => {
    const index = labels.get(foldName(label));
    if (index !== undefined) return index;
    const remedy = suggest(label, [...labels.keys()]);
    throw new FieldError(path, `${formatPath(path)} names the unknown label ${quote(label)}`, remedy);
  };
  return program.map(({ label: _, on = {}, goto, inside, ...call }: InstructionFields, index: number): Instruction => {
    const path = [...root, index];
    const branch = ([status, label]: [string, string]): [string, number] => [
      status,
      target(label, [...path, 'on', status]),
    ];
    return {
      call: names.resolveArguments(call as ProgramCall, path),
      on: Object.fromEntries(Object.entries(on).map(branch)),
      next: goto === undefined ? (index + 1) % program.length : target(goto, [...path, 'goto']),
      ...(inside !== undefined && { inside: foldName(inside) }),
    };
  });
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
