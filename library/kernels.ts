// Our three kernels, and the user's.

import { loadNucleusSources, createNucleusKernel as nucleusKernel } from '../impl/nucleus/kernel.js';
import { createReferenceKernel as referenceKernel } from '../impl/reference/kernel.js';
import { isModelKernel, createModelKernel as modelKernel } from '../model/kernel.js';
import {
  InputError,
  type InspectableInstance,
  type InspectableKernel,
  type Kernel,
  type KernelState,
  type System,
  TERMES_RULES,
} from '../model/vocabulary/index.js';
import {
  type KernelsUnderTest,
  openSubject,
  type SubjectSpec,
  subjectOf,
} from '../properties/checks/verify/subject.js';
import type { SystemInput } from '../properties/harness/formats/index.js';
import { checkKeys, checkSeconds, loadSystem } from './options.js';

/** A kernel in this process, or the command of one that speaks the adapter protocol. */
export type Candidate = Kernel | { readonly adapter: string; readonly timeoutSeconds?: number };

/** One of ours. It shows its state, can save and restore it, and boots a system whose defaults are left out. */
export interface OurKernel<Snapshot = unknown> extends InspectableKernel<Snapshot> {
  boot(system: System | SystemInput): InspectableInstance<Snapshot>;
}

/** The XState machines. */
export function createModelKernel(): OurKernel {
  return fillingDefaults(modelKernel() as InspectableKernel);
}

/** The kernel in plain TypeScript. */
export function createReferenceKernel(): OurKernel<KernelState> {
  return fillingDefaults(referenceKernel());
}

/** The 8085 binary on the emulator. The sources in `folder` take the place of ours, as with `--nucleus`. */
export function createNucleusKernel(options: { readonly folder?: string } = {}): OurKernel {
  checkKeys(options, ['folder']);
  const sources = options.folder === undefined ? undefined : loadNucleusSources(options.folder);
  return fillingDefaults(nucleusKernel({ sources }) as InspectableKernel);
}

function fillingDefaults<Snapshot>(kernel: InspectableKernel<Snapshot>): OurKernel<Snapshot> {
  const boot = (system: System | SystemInput): InspectableInstance<Snapshot> =>
    kernel.boot(hasAllFields(system) ? system : loadSystem(system).system);
  return { ...kernel, boot };
}

const FIELDS_OF_LISTS: Readonly<Record<string, readonly string[]>> = {
  table: [],
  tasks: ['priority', 'maxPriority'],
  semaphores: ['count'],
  segments: [],
  mailboxes: ['segments'],
  exchanges: ['filled'],
};

/** Reading a system takes longer than booting it, and a search boots thousands that need no reading. */
function hasAllFields(system: System | SystemInput): system is System {
  const has = (value: unknown, keys: readonly string[]): boolean =>
    keys.every((key: string) => Object(value)[key] !== undefined);
  return (
    has(system, ['priorities', 'timeChains', 'clock']) &&
    (system.rules === undefined || has(system.rules, Object.keys(TERMES_RULES))) &&
    Object.entries(FIELDS_OF_LISTS).every(([list, keys]: [string, readonly string[]]) =>
      Object(system)[list]?.every((item: unknown) => has(item, keys)),
    )
  );
}

/** The kernel itself, or how to start its adapter. */
export function resolveCandidate(kernel: Candidate): Kernel | NonNullable<SubjectSpec['adapter']> {
  if ('adapter' in Object(kernel)) {
    checkKeys(kernel, ['adapter', 'timeoutSeconds']);
    const { adapter: command, timeoutSeconds } = kernel as Exclude<Candidate, Kernel>;
    checkSeconds(timeoutSeconds || undefined);
    return { command, timeoutMs: timeoutSeconds && 1000 * timeoutSeconds };
  }
  const given: Kernel = Object(kernel);
  if (typeof given.name === 'string' && typeof given.boot === 'function') {
    if (given.name !== 'model') return given;
    if (isModelKernel(given)) return { name: 'second model', boot: (system: System) => given.boot(system) };
  }
  throw new InputError(
    'this is not a kernel',
    "Give { name, boot(system) }, named other than 'model', or { adapter }.",
  );
}

export async function open(kernel: ReturnType<typeof resolveCandidate>): Promise<KernelsUnderTest> {
  return 'boot' in kernel ? subjectOf(modelKernel(), [kernel]) : openSubject({ adapter: kernel });
}
