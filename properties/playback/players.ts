// Live kernels and recorded traces behind one face, with whatever they throw turned into part of the record.

import {
  InputError,
  type Kernel,
  KernelFault,
  type KernelInstance,
  type KernelState,
  type Observation,
  type Step,
  type System,
} from '../../model/vocabulary/index.js';
import type { SourceLine } from './result.js';

/** An adapter's answer or a file's own trace. `fault` says why it stops short, if it does. */
export interface Recording {
  readonly name: string;
  readonly trace: readonly Observation[];
  readonly fault?: string;
}

export type Player = Kernel | Recording;

export interface Outcome {
  readonly observation?: Observation;
  readonly state?: KernelState;
  readonly fault?: string;
  readonly lines?: ReadonlyMap<SourceLine, number>;
}

export interface Performer {
  readonly name: string;
  readonly boot: Outcome;
  /** Null once it has faulted. */
  take(step: Step): Outcome | null;
}

export function startPlayer(player: Player, system: System): Performer {
  let instance: KernelInstance | undefined;
  const boot = attempt((): Outcome => {
    instance = 'trace' in player ? playRecording(player) : player.boot(system);
    return { state: instance.state?.() };
  });
  return {
    name: player.name,
    boot,
    take(step: Step): Outcome | null {
      const running = instance;
      if (running === undefined || boot.fault !== undefined) return null;
      const outcome = attempt((): Outcome => ({ observation: running.step(step), state: running.state?.() }));
      if (outcome.fault !== undefined) instance = undefined;
      return outcome;
    },
  };
}

function playRecording({ trace, fault }: Recording): KernelInstance {
  let next = 0;
  return {
    step(): Observation {
      if (next === trace.length) throw new KernelFault(fault ?? 'its trace ends before this step');
      return trace[next++];
    },
  };
}

function attempt(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    if (error instanceof InputError) throw error;
    return { fault: error instanceof KernelFault ? error.message : `threw ${String(error)}` };
  }
}
