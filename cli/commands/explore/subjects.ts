// What the command line asks to have explored, and on which kernels.

import type { ModelKernel } from '../../../model/kernel.js';
import { areTermesRules, type CallName, InputError, isStatement, nameRules } from '../../../model/vocabulary/index.js';
import { BUILT_IN } from '../../../properties/checks/explore/built-in.js';
import { type BoundedSystem, hasPrograms } from '../../../properties/checks/explore/explore-system.js';
import { narrow } from '../../../properties/checks/explore/narrow.js';
import { KERNEL_NAMES, type KernelName } from '../../../properties/checks/verify/kernels.js';
import { permittedCalls } from '../../../properties/harness/formats/call-selection.js';
import { applyRules, readSystem } from '../../../properties/harness/formats/index.js';
import type { SelectedRules } from '../../../properties/harness/formats/rules-selection.js';
import type { SubjectOptions } from '../verify/subject-options.js';

export interface ScopeOptions extends SubjectOptions {
  readonly states?: number;
  readonly time?: number;
  readonly units?: number[];
  readonly ticks?: number[];
  readonly modelOnly?: boolean;
}

export function subjectsFor(
  file: string | undefined,
  options: ScopeOptions,
  selected: SelectedRules | undefined,
  model: ModelKernel,
): readonly BoundedSystem[] {
  const given = Object.entries({ calls: permittedCalls(options), units: options.units, ticks: options.ticks });
  const alphabet = Object.fromEntries(given.filter(([, values]) => values !== undefined));
  const hasAlphabet = Object.keys(alphabet).length > 0;
  const subject = file === undefined ? undefined : readSubject(file, selected);
  if (subject !== undefined && !hasPrograms(subject)) {
    const isBounded = hasAlphabet || options.states !== undefined || options.time !== undefined;
    const parts = isBounded ? [{ ...subject, alphabet }] : narrow(subject, model);
    return parts.map((part: BoundedSystem) => withOnly(part, selected?.calls));
  }
  if (hasAlphabet) {
    throw new InputError(
      '--only, --except, --units and --ticks say what tasks without programs may do',
      'Use them with a system file in which no task has a program.',
    );
  }
  if (subject !== undefined) return [subject];
  if (areTermesRules(selected?.rules)) return BUILT_IN;
  throw new InputError(
    "the built-in systems are made for TERMES's rules",
    'Give a design or a system file with --rules.',
  );
}

export function chosenKernels({ modelOnly, nucleus }: ScopeOptions, { system }: BoundedSystem): readonly KernelName[] {
  if (modelOnly) return ['model'];
  if (areTermesRules(system.rules)) return KERNEL_NAMES;
  if (nucleus === undefined) return ['model', 'reference'];
  throw new InputError("--nucleus is given, but the nucleus keeps TERMES's rules and no others", 'Leave it out.');
}

/** What a verdict under other rules leaves out. */
export function notesOn({ system, design }: BoundedSystem, options: ScopeOptions, selected?: SelectedRules): string[] {
  if (system.rules === undefined) return [];
  const used = design?.programs
    .flatMap((program) => program ?? [])
    .flatMap(({ action }) => (isStatement(action) ? [] : action.op));
  const lacking = [...new Set(used)].filter((op: CallName) => selected?.calls?.includes(op) === false);
  const name = nameRules(system.rules);
  return [
    ...(options.modelOnly ? [] : ["The nucleus is left out, as it keeps TERMES's rules and no others."]),
    ...(selected?.eitherSlicing
      ? [`This is ${name}. To explore it without, add :unsliced to the name after --rules.`]
      : []),
    ...(lacking.length > 0
      ? [`That kernel has no ${lacking.join(' or ')}. The design was explored as if it had TERMES's.`]
      : []),
  ];
}

function readSubject(file: string, selected: SelectedRules | undefined): BoundedSystem {
  const { system, design } = readSystem(file);
  return { name: file, system: selected ? applyRules(system, selected.rules, file) : system, design };
}

function withOnly(part: BoundedSystem, available: readonly CallName[] | undefined): BoundedSystem {
  if (available === undefined) return part;
  const calls = available.filter((call: CallName) => part.alphabet?.calls?.includes(call) ?? true);
  return { ...part, alphabet: { ...part.alphabet, calls } };
}
