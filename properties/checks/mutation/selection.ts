import { seededRandom } from '../../harness/generation/random.js';
import { type MechanicalMutant, mechanicalMutants } from './mechanical.js';
import { INTERRUPT_FAULTS } from './named/interrupts.js';
import { OBJECT_FAULTS } from './named/objects.js';
import { TASK_FAULTS } from './named/tasks.js';
import { TIME_FAULTS } from './named/time.js';
import type { MutateResult } from './result.js';
import type { NamedMutant } from './source.js';

export interface Selection {
  readonly kind: MutateResult['selection'];
  readonly mechanical: readonly MechanicalMutant[];
  readonly named: readonly NamedMutant[];
}

/** Faults that were reported in other kernels, each rebuilt as a patch to the nucleus. */
export const NAMED_MUTANTS: readonly NamedMutant[] = [
  ...TIME_FAULTS,
  ...TASK_FAULTS,
  ...OBJECT_FAULTS,
  ...INTERRUPT_FAULTS,
];

export const DEFAULT_SAMPLE: number = 400;

export function allMutants(): Selection {
  return { kind: 'all', mechanical: mechanicalMutants(), named: NAMED_MUTANTS };
}

/** Every named mutant, and so many mechanical ones, each as likely as any other. */
export function sampleOfMutants(seed: number, size: number): Selection {
  const all = allMutants();
  const drawn = new Set(seededRandom(seed).shuffled(all.mechanical).slice(0, size));
  return { ...all, kind: 'sample', mechanical: all.mechanical.filter((mutant: MechanicalMutant) => drawn.has(mutant)) };
}

/** The mutants that go by any of the names, in whatever case. */
export function chosenMutants(names: readonly string[]): Selection {
  const wanted = new Set(names.map(folded));
  const isWanted = (mutant: MechanicalMutant | NamedMutant): boolean =>
    namesOf(mutant).some((name: string): boolean => wanted.has(folded(name)));
  const { mechanical, named } = allMutants();
  return { kind: 'chosen', mechanical: mechanical.filter(isWanted), named: named.filter(isWanted) };
}

/** Its id, then the groups that it belongs to. */
export function namesOf(mutant: MechanicalMutant | NamedMutant): string[] {
  if ('edits' in mutant) return [mutant.id, 'named'];
  const [label] = mutant.id.split('+');
  return [mutant.id, label, mutant.changes[0].file, mutant.operator, ...(mutant.equivalent ? ['equivalent'] : [])];
}

export function folded(name: string): string {
  return name.replaceAll('$', '').toLowerCase();
}
