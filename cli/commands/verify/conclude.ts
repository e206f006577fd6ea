// What `verify`, `shrink` and `merge` do with a result: keep the failure, write the report, print the verdict.

import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import type { KernelsUnderTest } from '../../../properties/checks/verify/subject.js';
import { keep, keptFolder } from '../../../properties/harness/formats/kept.js';
import type { Counterexample } from '../../../properties/harness/lockstep/result.js';
import type { Player } from '../../../properties/harness/playback/play.js';
import { formatVerify } from '../../../reports/checks/verify/text.js';
import type { OutputOptions } from '../../options.js';
import { finish, saveResult, wantsColor } from '../../output.js';
import { EXIT, type Terminal } from '../../terminal.js';
import { type MinCoverageOptions, meetsCoverage } from '../report/min-coverage.js';
import { replayCommand, type SubjectOptions } from './subject-options.js';

export type PublishOptions = OutputOptions & MinCoverageOptions;
export type ConcludeOptions = PublishOptions & SubjectOptions;

/** Returns the result with the place where its counterexample is kept. */
export async function conclude(
  terminal: Terminal,
  subject: KernelsUnderTest,
  found: VerifyResult,
  options: ConcludeOptions,
): Promise<VerifyResult> {
  const counterexample = found.counterexample && saved(found.counterexample, options);
  const result = { ...found, ...(counterexample && { counterexample }) };
  await publish(terminal, result, options, counterexample && (await playersOf(subject, counterexample)));
  return result;
}

export async function publish(
  terminal: Terminal,
  result: VerifyResult,
  options: PublishOptions,
  players?: readonly Player[],
): Promise<void> {
  const { out, minCoverage } = options;
  // It is saved first, so that it is not lost if the report cannot be written.
  saveResult(out, 'verify', result);
  const { writeResults } = await import('../report/write.js');
  // The report shows this result alone, and so agrees with the exit status.
  const { page: report } = await writeResults(out, { verify: result }, { players, minimums: minCoverage });
  // The listing of the nucleus is for the report; in a terminal or a pipe it would bury the rest.
  const { nucleus: _listing, ...coverage } = result.coverage;
  const interrupted = result.stoppedBy === 'interrupt';
  const text = (): string => formatVerify(result, report, wantsColor(terminal));
  finish(terminal, options, result, { text, json: { ...result, coverage, report }, interrupted });
  if (result.ok && !interrupted && !meetsCoverage(terminal, result, minCoverage)) terminal.exitStatus = EXIT.fault;
}

function saved(counterexample: Counterexample, options: ConcludeOptions): Counterexample {
  const file = keep(keptFolder(options.out), counterexample);
  return { file, ...counterexample, replay: replayCommand(file, options) };
}

async function playersOf(
  { kernels, adapter }: KernelsUnderTest,
  { system, steps, failure }: Counterexample,
): Promise<Player[]> {
  if (adapter === undefined) return [...kernels];
  const answer = failure.kind === 'observation' ? await adapter.run({ system, steps }) : undefined;
  const recording = answer?.ok ? { trace: answer.trace } : { trace: [], fault: failure.message };
  return [...kernels, { name: failure.blamed[0], ...recording }];
}
