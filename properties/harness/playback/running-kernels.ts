// Steps a kernel or a recorded trace for a playback. What it throws is recorded as the outcome of that step.

import {
  InputError,
  type Kernel,
  KernelFault,
  type KernelInstance,
  type KernelState,
  type Observation,
  type Step,
  type System,
} from '../../../model/vocabulary/index.js';
import { recordedKernel } from '../lockstep/trace.js';
import { type LinesRun, lineReader } from './source-lines.js';

/** An adapter's answer or a file's own trace. `fault` says why it stops short, if it does. */
interface Recording {
  readonly name: string;
  readonly trace: readonly Observation[];
  readonly fault?: string;
}

export type Player = Kernel | Recording;

export interface Outcome {
  readonly observation?: Observation;
  readonly state?: KernelState;
  readonly fault?: string;
  readonly lines?: LinesRun;
}

export interface RunningKernel {
  readonly name: string;
  readonly boot: Outcome;
  /** Null once it has faulted. */
  take(step: Step): Outcome | null;
}

export function startPlayer(player: Player, system: System): RunningKernel {
  const { name } = player;
  const kernel: Kernel = 'trace' in player ? recordedKernel(name, player.trace, player.fault) : player;
  let instance: KernelInstance | undefined;
  const boot = attempt((): Outcome => {
    instance = kernel.boot(system);
    return { state: instance.state?.() };
  });
  const linesRun = instance && lineReader(kernel, instance);
  let faulted = boot.fault !== undefined;
  const take = (step: Step): Outcome | null => {
    if (faulted) return null;
    const outcome = attempt((): Outcome => ({ observation: instance?.step(step), state: instance?.state?.() }));
    faulted = outcome.fault !== undefined;
    return { ...outcome, lines: linesRun?.() };
  };
  return { name, boot, take };
}

function attempt(run: () => Outcome): Outcome {
  try {
    return run();
  } catch (error) {
    if (error instanceof InputError) throw error;
    return { fault: error instanceof KernelFault ? error.message : `threw ${String(error)}` };
  }
}
