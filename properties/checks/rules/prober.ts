// Puts probes to a kernel and keeps its answers. A probe is a short scenario whose system names no rules.

import { InputError, type Kernel, type Observation, type Scenario } from '../../../model/vocabulary/index.js';
import type { Adapter, AdapterAnswer, AdapterFailure } from '../../harness/adapter/client.js';
import { traceOf } from '../../harness/lockstep/trace.js';

export type Probed = Pick<Adapter, 'run'>;

/** A scenario, and what the kernel did in it. */
export interface Evidence extends Scenario {
  readonly trace: readonly Observation[];
}

export interface FailedProbe extends Scenario {
  readonly failure: AdapterFailure;
}

/** Each failure costs a restart, and one is enough for a counterexample. */
const MOST_FAILURES: number = 8;
const MOST_FAILURES_WITHOUT_ANSWER: number = 2;
/** Once a kernel has hung for its whole timeout, later probes are not waited for so long. */
const SHORT_TIMEOUT_MS: number = 150;

export class Prober {
  readonly evidence: Evidence[] = [];
  readonly failed: FailedProbe[] = [];
  asked: number = 0;
  private failures: number = 0;
  private hasHung: boolean = false;

  constructor(private readonly kernel: Probed) {}

  get hasGivenUp(): boolean {
    return this.failures >= (this.evidence.length > 0 ? MOST_FAILURES : MOST_FAILURES_WITHOUT_ANSWER);
  }

  /** Undefined if the kernel gave no trace. */
  async observe(probe: Scenario, excuses?: (failure: AdapterFailure) => boolean): Promise<Evidence | undefined> {
    return (await this.ask(probe, excuses))?.ok ? this.evidence.at(-1) : undefined;
  }

  /** Undefined if the kernel has failed too often to be asked. A failure that is excused is not held against it. */
  async ask(probe: Scenario, excuses?: (failure: AdapterFailure) => boolean): Promise<AdapterAnswer | undefined> {
    if (this.hasGivenUp) return undefined;
    this.asked++;
    const answer = await this.kernel.run(probe, this.hasHung ? { timeoutMs: SHORT_TIMEOUT_MS } : {});
    if (answer.ok) this.evidence.push({ ...probe, trace: answer.trace });
    else if (answer.failure.kind !== 'lacks' && !excuses?.(answer.failure)) this.noteFailure(probe, answer.failure);
    return answer;
  }

  private noteFailure(probe: Scenario, failure: AdapterFailure): void {
    this.failures++;
    // Silence for the short timeout is no proof of a hang.
    if (failure.kind !== 'hang' || !this.hasHung) this.failed.push({ ...probe, failure });
    this.hasHung ||= failure.kind === 'hang';
  }
}

/** A kernel in this process, answering as an adapter would. */
export function asProbed(kernel: Kernel): Probed {
  return {
    async run(scenario: Scenario): Promise<AdapterAnswer> {
      try {
        return { ok: true, trace: traceOf(kernel, scenario) };
      } catch (error) {
        if (error instanceof InputError) throw error;
        return { ok: false, failure: { kind: 'crash', reason: `threw ${String(error)}`, stderr: '' } };
      }
    },
  };
}
