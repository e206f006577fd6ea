import type { Environment } from './environment.js';
import type { Observation } from './observation.js';
import type { KernelState } from './state.js';
import type { Step } from './step.js';
import type { System } from './system.js';

/** One booted kernel. What it returns is never changed afterwards, so callers may keep it. */
export interface KernelInstance {
  step(step: Step): Observation;
  /** Absent on a kernel that can be judged by its observations alone. */
  state?(): KernelState;
}

export interface Kernel<Instance extends KernelInstance = KernelInstance> {
  readonly name: string;
  /** May reuse memory: an instance is good until this kernel boots again. */
  boot(system: System): Instance;
  /** Only on a kernel that runs on the board: the same kernel, booting in that environment. */
  inEnvironment?(environment: Environment): Kernel<Instance>;
}

/** What the model, the reference kernel and the nucleus each offer, for exploration and races. */
export interface InspectableInstance<Snapshot = unknown> extends KernelInstance {
  state(): KernelState;
  /** A snapshot may be restored any number of times, on the instance that saved it. */
  save(): Snapshot;
  restore(snapshot: Snapshot): void;
}

export type InspectableKernel<Snapshot = unknown> = Kernel<InspectableInstance<Snapshot>>;
