import type { Command } from 'commander';
import type { BatchResult } from '../../properties/checks/verify/batch.js';
import { fingerprintOf } from '../../properties/checks/verify/campaign/fingerprint.js';
import { type BatchJob, connect } from '../../properties/checks/verify/campaign/queue/connection.js';
import { serveQueue } from '../../properties/checks/verify/campaign/queue/worker.js';
import { ThreadWorkers } from '../../properties/checks/verify/campaign/thread-workers.js';
import { openSubject, responsive } from '../../properties/checks/verify/subject.js';
import { counted } from '../../reports/text/numbers.js';
import { interruptible } from '../interrupt.js';
import { adapterOption, adapterTimeoutOption, nucleusOption } from '../options.js';
import { printResult } from '../output.js';
import { ProgressLine } from '../progress-line.js';
import type { Terminal } from '../terminal.js';
import { queueOption, workersOption } from './verify/campaign-options.js';
import { checkJob } from './verify/job.js';
import { type SubjectOptions, subjectSpec } from './verify/subject-options.js';

interface Options extends SubjectOptions {
  readonly queue: string;
  readonly workers?: number;
  readonly json?: boolean;
}

export const EXAMPLES: string = `
Examples:
  termes worker --queue redis://queue-host:6379
  termes worker --queue redis://queue-host:6379 --adapter ./my-kernel   if verify was given it too`;

export function define(command: Command, terminal: Terminal): void {
  command
    .description('Run scenarios for verify --queue, until interrupted.')
    .addOption(queueOption('the Redis server, as given to verify').makeOptionMandatory())
    .addOption(workersOption())
    .addOption(adapterOption().conflicts('nucleus'))
    .addOption(adapterTimeoutOption())
    .addOption(nucleusOption())
    .action(
      (options: Options): Promise<void> =>
        interruptible((signal: AbortSignal): Promise<void> => work(terminal, options, signal)),
    );
}

async function work(terminal: Terminal, options: Options, signal: AbortSignal): Promise<void> {
  const spec = await subjectSpec(options);
  const build = fingerprintOf(spec);
  const subject = responsive(await openSubject(spec));
  const link = await connect(options.queue);
  const threads = new ThreadWorkers(subject, spec, options.workers);
  const line = new ProgressLine(terminal.stderr);
  const done = { formatVersion: 1, build, jobs: 0, runs: 0, steps: 0 };
  const summary = (): string => `Ran ${counted(done.steps, 'step')} in ${counted(done.runs, 'scenario')}.`;
  const onJob = (_: BatchJob, { runs, steps }: BatchResult): void => {
    Object.assign(done, { jobs: done.jobs + 1, runs: done.runs + runs, steps: done.steps + steps });
    line.show(summary);
  };
  const warn = (message: string): void => line.say(`termes: ${message}`);
  line.say(`Taking jobs of build ${build} from ${link.place}, on ${counted(threads.workers, 'thread')}.`);
  try {
    await serveQueue(link, threads, { build, check: checkJob, signal, onJob, warn });
  } finally {
    line.clear();
    await Promise.all([threads.close(), subject.close()]);
  }
  printResult(terminal, options, done, summary);
}
