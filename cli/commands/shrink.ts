import type { Command } from 'commander';
import { warn } from '../../emulator/toolchain/text/warnings.js';
import { firstBarred, InputError, type Rules, rulesOf, withRules } from '../../model/vocabulary/index.js';
import { verifyWithChoices } from '../../properties/checks/rules/verify.js';
import { releasedFinding } from '../../properties/checks/verify/replay/released-finding.js';
import { openSubject, responsive } from '../../properties/checks/verify/subject.js';
import { verifySubject } from '../../properties/checks/verify/verify.js';
import { readScenario } from '../../properties/harness/formats/index.js';
import { callsUnder } from '../../properties/harness/generation/domain.js';
import { formatInference } from '../../reports/checks/rules/text.js';
import { type Ending, type Running, runCheck } from '../check.js';
import { outOption } from '../options.js';
import { filePart } from '../results/subject.js';
import type { Terminal } from '../terminal.js';
import { type ConcludeOptions, conclude } from './verify/conclude.js';
import { addSubjectOptions, kernelParts, scopeOf, subjectSpec } from './verify/subject-options.js';

export const EXAMPLES: string = `
Examples:
  termes shrink field-report.yaml --adapter ./my-kernel
  termes shrink termes-out/failures/3f9c01ab52.json --nucleus my-nucleus/`;

const NOTHING_TO_SHRINK: string = 'The kernels agree on this scenario, so there is nothing to shrink.';

export function define(command: Command, terminal: Terminal): void {
  addSubjectOptions(command.description('Minimise a failing scenario.').argument('<file>', 'a scenario, JSON or YAML'))
    .addOption(outOption())
    .action((file: string, options: ConcludeOptions): Promise<void> => shrink(terminal, file, options));
}

async function shrink(terminal: Terminal, file: string, options: ConcludeOptions): Promise<void> {
  const given = readScenario(file);
  if (given.race && (options.adapter !== undefined || options.rules !== undefined)) {
    const remedy = "Leave out --adapter and --rules, or take the key 'race' out of the file.";
    throw new InputError('has a race, and only the nucleus can be interrupted inside a step', remedy, { file });
  }
  if (given.race) return (await import('./races.js')).shrinkWithRace(terminal, file, given, options);
  // With a kernel of the user's, the steps may also show a fault of that kernel.
  const finding = (options.adapter ?? options.nucleus) ? undefined : (given.finding ?? (await releasedFinding(given)));
  if (finding) {
    const remedy = 'To see it, give this file to replay. To judge an edited design, run explore again.';
    warn(`has a fault of a design (${finding.kind}), and shrink looks only for faults of a kernel`, remedy, {
      file,
    });
  }
  const spec = await subjectSpec(options);
  const { rules, calls, learned, system = given.system } = await scopeOf(options, spec, given.system, file);
  const scenario = { ...given, system };
  const barred = firstBarred(scenario.steps, calls);
  if (barred)
    throw new InputError(`calls ${barred.op}, which is left out`, 'Change --only, --except or --rules.', { file });
  const parts = [...kernelParts(options, rules), filePart('scenario', file)];
  const bounds = { only: calls && callsUnder(rules, calls) };
  const plan = { check: 'verify', command: 'shrink', subject: parts, bounds, interruptible: true };
  await runCheck(terminal, options, plan, async (running: Running): Promise<Ending> => {
    const subject = responsive(await openSubject(spec));
    try {
      const found = await verifyWithChoices(subject, learned, (_: unknown, revised: Rules | undefined = rules) =>
        verifySubject(subject, {
          seed: 0,
          runs: 0,
          rules: revised,
          calls,
          kept: [{ ...scenario, system: withRules(system, revised), trace: undefined }],
          signal: running.signal,
        }),
      );
      const steps = found.counterexample?.shrunkFrom ?? scenario.steps.length;
      const result = { ...found, runs: 1, steps, kept: 0, bounds: { calls, file } };
      if (result.ok)
        return {
          result,
          json: () => ({ ...result, rules: rulesOf(result) }),
          text: () => (result.inferred ? `${formatInference(result.inferred)}\n\n` : '') + NOTHING_TO_SHRINK,
          summary: NOTHING_TO_SHRINK,
          latest: false,
        };
      return await conclude(terminal, running, subject, result, options);
    } finally {
      await subject.close();
    }
  });
}
