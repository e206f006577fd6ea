// Keeps an adapter's process going: starts it on demand, allows for its start-up, and tells a kernel's failure from
// a command that is no adapter at all.

import { InputError, plainSystem, type Scenario, withRules } from '../../../model/vocabulary/index.js';
import { type AdapterAnswer, type AdapterFailure, AT_ITS_END, type Problem, parseAnswer } from './answer.js';
import { Connection } from './connection.js';
import { allowanceFor } from './timeout.js';

const MAX_LINE_BASE: number = 16 << 20;
const MAX_LINE_PER_STEP: number = 1024;
/** A restart may take this many times as long as the first start did, plus the slack. */
const RESTART_FACTOR: number = 3;
const RESTART_SLACK_MS: number = 200;
/** For restarts of an adapter that used up its whole first allowance, so that its start-up was never timed. */
const UNTIMED_RESTART_MS: number = 1000;
const FLUSH_GRACE_MS: number = 300;

export class Supervisor {
  private connection: Connection | undefined;
  private startedAt: number = 0;
  private warm: boolean = false;
  private everAnswered: boolean = false;
  private knownToStart: boolean = false;
  /** Unknown until it has answered a system that has `rules`, or failed on one. */
  private takesRules: boolean | undefined;

  constructor(
    private readonly command: string,
    private startupMs: number,
  ) {}

  /** A process gets its first scenario alone: only then does silence show that it does not flush. */
  get takesMore(): boolean {
    return this.warm && this.connection?.congested === false;
  }

  send({ system, steps }: Scenario): void {
    if (!this.connection) {
      this.connection = new Connection(this.command);
      this.startedAt = performance.now();
    }
    this.connection.send(
      JSON.stringify({ system: this.takesRules === false ? withRules(system, undefined) : system, steps }),
    );
  }

  /** The answer to the oldest scenario sent. After a failure the process is gone, and with it all that was sent. */
  async receive(scenario: Scenario, timeoutMs: number): Promise<AdapterAnswer> {
    const { connection } = this;
    if (!connection) throw new Error('no scenario was sent');
    const steps = scenario.steps.length;
    const allowance = allowanceFor(scenario, timeoutMs) + (this.warm ? 0 : this.startupMs);
    const line = await connection.receive(allowance, MAX_LINE_BASE + steps * MAX_LINE_PER_STEP);
    if (typeof line !== 'string') return this.fail(connection, line);
    if (!this.everAnswered) this.startupMs = this.restartAllowance();
    this.everAnswered = true;
    const parsed = parseAnswer(line, steps);
    if (!Array.isArray(parsed) && parsed.kind !== 'lacks') return this.fail(connection, parsed);
    this.warm = true;
    if (!Array.isArray(parsed)) return { ok: false, failure: { ...parsed, stderr: '' } };
    if (scenario.system.rules) this.takesRules ??= true;
    return { ok: true, trace: parsed };
  }

  /**
   * After a failure. An adapter that was written before there were `rules` may fail on the key, which its kernel has no
   * use for. If a scenario with nothing in it shows that, the key is left out from now on.
   */
  async stopsSendingRules({ system: { rules } }: Scenario, timeoutMs: number): Promise<boolean> {
    if (rules === undefined || this.takesRules !== undefined) return false;
    const empty = { system: withRules(plainSystem('t1'), rules), steps: [] };
    const answers = async (takesRules: boolean): Promise<boolean> => {
      this.takesRules = takesRules;
      this.send(empty);
      return (await this.receive(empty, timeoutMs)).ok;
    };
    this.takesRules = (await answers(true)) || !(await answers(false));
    return !this.takesRules;
  }

  /** Ends the adapter's input and lets it finish, as it may have coverage data or a leak checker's report to write. */
  async stop(withinMs?: number): Promise<AdapterFailure | undefined> {
    const { connection, warm } = this;
    this.warm = false;
    if (!connection) return undefined;
    connection.endInput();
    const ending = await connection.exit(withinMs);
    const failed = warm && connection.endedBadly;
    const stderr = await connection.kill();
    this.connection = undefined;
    return failed ? { kind: 'crash', reason: `${ending} ${AT_ITS_END}`, stderr } : undefined;
  }

  /** Makes a `receive` that is under way end soon. */
  interrupt(): void {
    this.knownToStart = true;
    this.connection?.abort();
  }

  private restartAllowance(): number {
    return RESTART_FACTOR * (performance.now() - this.startedAt) + RESTART_SLACK_MS;
  }

  private async fail(connection: Connection, problem: Problem): Promise<AdapterAnswer> {
    this.warm = false;
    const unproven = !this.everAnswered && !this.knownToStart;
    const heldBack = unproven && problem.kind === 'hang' && (await answersAtEndOfInput(connection));
    const stderr = await connection.kill();
    this.connection = undefined;
    if (heldBack) {
      throw new InputError(
        `the adapter answered only when its input ended, so it does not flush its output: ${this.command}`,
        'Answer each line as it comes, end the answer with a newline, and flush: fflush(stdout) in C, flush=True in Python.',
      );
    }
    if (unproven && problem.kind === 'crash') await this.checkThatItStarts();
    if (unproven && problem.kind === 'hang') this.startupMs = Math.min(this.startupMs, UNTIMED_RESTART_MS);
    this.knownToStart = true;
    return { ok: false, failure: { ...problem, stderr } };
  }

  /** A command that ends although it was sent nothing has not failed on any scenario. */
  private async checkThatItStarts(): Promise<void> {
    const idle = new Connection(this.command);
    const ending = await idle.exit(this.restartAllowance());
    const stderr = await idle.kill();
    if (ending === undefined) return;
    throw new InputError(
      `the adapter cannot be started: '${this.command}' ${ending} without reading a scenario${stderr && `\n${stderr}`}`,
      'Give a command that runs from this folder and reads scenarios from standard input until it ends.',
    );
  }
}

async function answersAtEndOfInput(connection: Connection): Promise<boolean> {
  connection.endInput();
  const line = await connection.receive(FLUSH_GRACE_MS, MAX_LINE_BASE);
  return typeof line === 'string' && line.includes('"trace"');
}
