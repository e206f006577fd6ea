// What `verify`, `shrink` and `merge` do with a result: keep the failure, write the report, print the verdict.

import { rulesOf } from '../../../model/vocabulary/index.js';
import { isUntraced } from '../../../properties/checks/verify/adapter-exit.js';
import { KEPT_TRACE } from '../../../properties/checks/verify/kept-traces.js';
import type { VerifyResult } from '../../../properties/checks/verify/result.js';
import type { KernelsUnderTest } from '../../../properties/checks/verify/subject.js';
import { keep, keptFolder } from '../../../properties/harness/formats/kept.js';
import type { Counterexample } from '../../../properties/harness/lockstep/result.js';
import type { Player } from '../../../properties/harness/playback/play.js';
import { formatVerify } from '../../../reports/checks/verify/text.js';
import { printable } from '../../../reports/text/plain.js';
import type { Ending, Running } from '../../check.js';
import type { OutputOptions } from '../../options.js';
import { wantsColor } from '../../output.js';
import type { CheckRecord } from '../../results/record.js';
import { EXIT, type Terminal } from '../../terminal.js';
import { keepPlayback } from '../report/kept-playback.js';
import { type MinCoverageOptions, meetsCoverage } from '../report/min-coverage.js';
import { replayCommand, type SubjectOptions } from './subject-options.js';

export type PublishOptions = OutputOptions & MinCoverageOptions;
export type ConcludeOptions = PublishOptions & SubjectOptions;
export type VerifyEnding = Ending & { readonly result: VerifyResult };

/** The result gets the place where its counterexample is kept. */
export async function conclude(
  terminal: Terminal,
  { attempt }: Running,
  subject: KernelsUnderTest,
  found: VerifyResult,
  options: ConcludeOptions,
): Promise<VerifyEnding> {
  const failing = found.counterexample;
  if (failing === undefined) return endingOf(terminal, found, options);
  const kept = (each: Counterexample): Counterexample => {
    const file = each.file ?? attempt((): string => keep(keptFolder(options.out), each));
    return file === undefined ? each : { file, ...each, replay: replayCommand(file, options) };
  };
  const counterexamples = found.counterexamples?.map(kept);
  return endingOf(
    terminal,
    { ...found, counterexample: counterexamples?.[0] ?? kept(failing), ...(counterexamples && { counterexamples }) },
    options,
    await playersOf(subject.under(rulesOf(found)), failing),
  );
}

export function endingOf(
  terminal: Terminal,
  result: VerifyResult,
  { out, minCoverage }: PublishOptions,
  players?: readonly Player[],
): VerifyEnding {
  const { counterexample } = result;
  const complete = result.stoppedBy !== 'interrupt' && !result.coverage.undecided;
  if (result.ok && result.stoppedBy !== 'interrupt' && !meetsCoverage(terminal, result, minCoverage))
    terminal.exitStatus = EXIT.fault;
  // The listing of the nucleus is for the report; in a terminal or a pipe it would bury the rest.
  const { nucleus: _listing, ...coverage } = result.coverage;
  let report: string | undefined;
  const publish = async ({ id }: CheckRecord): Promise<void> => {
    if (counterexample && players) keepPlayback(out, id, counterexample, players);
    const { writeReport } = await import('../report/write.js');
    const { page, document } = await writeReport(out, { minCoverage }, true);
    report = page;
    const worse = result.ok ? document.checks.filter(({ outcome }) => outcome === 'fault') : [];
    for (const { command, subject, file } of worse) {
      terminal.stderr.write(
        `termes: the report still has a fault that ${command} found in ${printable(`${subject} (${file})`)}.\n`,
      );
    }
  };
  return {
    result,
    complete,
    cases:
      counterexample && isUntraced(counterexample.failure)
        ? []
        : (result.counterexamples ?? [counterexample]).map((each) => each?.file),
    recurs: counterexample?.failure.blamed.includes(KEPT_TRACE),
    publish,
    text: (): string => formatVerify(result, report, wantsColor(terminal)),
    json: (): object => ({ ...result, rules: rulesOf(result), coverage, report }),
  };
}

async function playersOf(
  { kernels, adapter }: KernelsUnderTest,
  { system, steps, failure }: Counterexample,
): Promise<Player[]> {
  if (adapter === undefined || failure.blamed.includes(KEPT_TRACE)) return [...kernels];
  const answer = failure.kind === 'observation' ? await adapter.run({ system, steps }) : undefined;
  const recording = answer?.ok ? { trace: answer.trace } : { trace: [], fault: failure.message };
  return [...kernels, { name: failure.blamed[0], ...recording }];
}
