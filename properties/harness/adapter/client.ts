// The client side of the adapter protocol: scenarios are pipelined to a user's kernel and answered in order.

import { InputError, type Scenario } from '../../../model/vocabulary/index.js';
import type { AdapterAnswer, AdapterFailure } from './answer.js';
import { Supervisor } from './supervisor.js';
import { afterListening } from './timeout.js';

export type { AdapterAnswer, AdapterFailure } from './answer.js';

interface RunOptions {
  /** How long the adapter may take over a short scenario. Long scenarios get more in proportion. */
  readonly timeoutMs?: number;
}

export interface AdapterOptions extends RunOptions {
  /** Added to the timeout of the first scenario. Restarts are allowed a multiple of what the first start took. */
  readonly startupMs?: number;
}

export interface Adapter {
  /**
   * Any number of runs may be in flight, and they settle in order. Rejects with an `InputError`, and so does every
   * later run, if the command cannot be started or does not flush its output.
   */
  run(scenario: Scenario, options?: RunOptions): Promise<AdapterAnswer>;
  /** As `restart`, but it lets the runs in flight end, and gives the failure if the process then exits with an error. */
  finish(): Promise<AdapterFailure | undefined>;
  /** As `close`, but the next run starts a new process. */
  restart(): Promise<void>;
  /** Ends the adapter and all that it started. Runs still in flight are abandoned: they never settle. */
  close(): Promise<void>;
}

interface Job {
  readonly scenario: Scenario;
  readonly timeoutMs: number;
  readonly resolve: (answer: AdapterAnswer) => void;
  readonly reject: (error: unknown) => void;
}

const DEFAULT_TIMEOUT_MS: number = 2000;
const DEFAULT_STARTUP_MS: number = 6000;
/** An adapter may take this many times its timeout to exit. One that takes longer is killed, and not blamed. */
const EXIT_FACTOR: number = 1.5;
const MAX_IN_FLIGHT: number = 128;
/** A scenario that has already had its whole timeout gets this share of it when it is tried again. */
const SECOND_CHANCE: number = 0.25;

/** The command is run by the shell, from the first `run` on. */
export function startAdapter(command: string, options: AdapterOptions = {}): Adapter {
  if (command.trim() === '') throw new InputError('the adapter command is empty', 'Give the command that runs it.');
  const supervisor = new Supervisor(command, options.startupMs ?? DEFAULT_STARTUP_MS);
  return new Pipeline(supervisor, options.timeoutMs ?? DEFAULT_TIMEOUT_MS);
}

class Pipeline implements Adapter {
  /** Oldest first; the first `sent` of them are with the adapter. */
  private readonly jobs: Job[] = [];
  private sent: number = 0;
  private isolating: boolean = false;
  private working: Promise<void> | undefined;
  private refusal: unknown;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly supervisor: Supervisor,
    private readonly timeoutMs: number,
  ) {}

  run(scenario: Scenario, { timeoutMs = this.timeoutMs }: RunOptions = {}): Promise<AdapterAnswer> {
    if (this.closing) return Promise.reject(new Error('the adapter is closed'));
    const answer = new Promise<AdapterAnswer>((resolve: Job['resolve'], reject: Job['reject']): void => {
      if (this.refusal) reject(this.refusal);
      else this.jobs.push({ scenario, timeoutMs, resolve, reject });
    });
    // A refusal rejects every run in flight, and the caller is awaiting only the oldest.
    answer.catch((): void => {});
    if (this.working) this.sendAhead();
    else if (this.jobs.length > 0) this.working = this.work();
    return answer;
  }

  async finish(): Promise<AdapterFailure | undefined> {
    const allowance = this.timeoutMs * EXIT_FACTOR;
    await new Promise<void>((resolve: () => void): void => {
      const cancel = afterListening(allowance, resolve);
      void Promise.resolve(this.working).then(cancel).then(resolve);
    });
    const failure = this.working ? undefined : await this.supervisor.stop(allowance);
    await this.restart();
    return failure;
  }

  async restart(): Promise<void> {
    await this.close();
    this.closing = undefined;
  }

  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async shutDown(): Promise<void> {
    this.jobs.length = 0;
    if (this.working) this.supervisor.interrupt();
    await this.working;
    this.sent = 0;
    await this.supervisor.stop();
  }

  private async work(): Promise<void> {
    try {
      while (this.jobs.length > 0) await this.answerOldest();
    } catch (error) {
      this.refusal = error;
      for (const job of this.jobs.splice(0)) job.reject(error);
    }
    this.working = undefined;
  }

  private sendAhead(): void {
    const limit = this.isolating ? 0 : Math.min(this.jobs.length, MAX_IN_FLIGHT);
    while (this.sent < limit && this.supervisor.takesMore) this.supervisor.send(this.jobs[this.sent++].scenario);
  }

  private async answerOldest(): Promise<void> {
    const { scenario, timeoutMs } = this.jobs[0];
    if (this.sent === 0) this.supervisor.send(this.jobs[this.sent++].scenario);
    this.sendAhead();
    const answer = await this.supervisor.receive(scenario, timeoutMs);
    const suspects = this.sent;
    const failure = answer.ok || answer.failure.kind === 'lacks' ? undefined : answer.failure;
    this.sent = failure ? 0 : this.sent - 1;
    this.isolating = failure !== undefined;
    const tryAgain = failure && !this.closing && (await this.supervisor.stopsSendingRules(scenario, timeoutMs));
    const answers = tryAgain ? [] : failure && suspects > 1 ? await this.isolate(suspects, failure) : [answer];
    for (const each of answers) this.jobs.shift()?.resolve(each);
    this.isolating = false;
  }

  /**
   * An adapter may read ahead, or die with answers unwritten, so any scenario that it had may be the cause of a
   * failure. They are sent again one at a time, which also leaves the right standard error with the one that fails.
   */
  private async isolate(suspects: number, failure: AdapterFailure): Promise<AdapterAnswer[]> {
    const answers: AdapterAnswer[] = [];
    while (answers.length < suspects && answers.at(-1)?.ok !== false && !this.closing) {
      const { scenario, timeoutMs } = this.jobs[answers.length];
      const share = answers.length === 0 && failure.kind === 'hang' ? SECOND_CHANCE : 1;
      this.supervisor.send(scenario);
      answers.push(await this.supervisor.receive(scenario, timeoutMs * share));
    }
    if (answers.at(-1)?.ok === false) return answers;
    const reason = `${failure.reason}; restarted, it did not do so again, so it may keep state between scenarios`;
    return [{ ok: false, failure: { ...failure, reason } }, ...answers.slice(1)];
  }
}
