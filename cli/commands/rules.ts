import type { Command } from 'commander';
import { formatStep } from '../../model/vocabulary/index.js';
import { type Findings, inferRules } from '../../properties/checks/rules/infer.js';
import type { Probed } from '../../properties/checks/rules/prober.js';
import { probing } from '../../properties/checks/rules/scope.js';
import { type CallSelection, permittedCalls } from '../../properties/harness/formats/call-selection.js';
import { writeFile } from '../../properties/harness/formats/write.js';
import { formatInference } from '../../reports/checks/rules/text.js';
import { counted } from '../../reports/text/numbers.js';
import { printable } from '../../reports/text/plain.js';
import { termesCommand } from '../command-line.js';
import { adapterOption, adapterSpec, adapterTimeoutOption, addCallOptions, type OutputOptions } from '../options.js';
import { printResult, resultFile } from '../output.js';
import { EXIT, type Terminal } from '../terminal.js';

interface Options extends OutputOptions, CallSelection {
  readonly adapter: string;
  readonly adapterTimeout?: number;
}

export const EXAMPLES: string = `
Examples:
  termes rules --adapter ./my-kernel
  termes rules --adapter ./my-kernel --only task,semaphore
  termes verify --adapter ./my-kernel --rules termes-out/rules.json`;

export function define(command: Command, terminal: Terminal): void {
  command
    .description('Find out by short probes which scheduling and queueing rules a kernel keeps, and save them.')
    .addOption(adapterOption().makeOptionMandatory())
    .addOption(adapterTimeoutOption());
  addCallOptions(command).action((options: Options): Promise<void> => rules(terminal, options));
}

async function rules(terminal: Terminal, options: Options): Promise<void> {
  const { adapter, adapterTimeout, out } = options;
  const permitted = permittedCalls(options);
  const kernel = adapterSpec(adapter, adapterTimeout);
  const { inference, suspects } = await probing(kernel, (probed: Probed) => inferRules(probed, permitted));
  const file = resultFile(out, 'rules');
  const saved = { formatVersion: 1, ok: suspects.length === 0, ...inference, only: permitted };
  const next = termesCommand(['verify', '--adapter', adapter, '--rules', file]);
  if (!saved.ok) terminal.exitStatus = EXIT.fault;
  writeFile(file, `${JSON.stringify(saved, null, 2)}\n`);
  printResult(terminal, options, { ...saved, file }, (): string =>
    [
      formatInference(inference),
      ...(saved.ok ? [] : [printable(describeSuspects(suspects))]),
      printable(`Saved as ${file}\nCheck the kernel under them with: ${next}`),
    ].join('\n\n'),
  );
}

function describeSuspects(suspects: Findings['suspects']): string {
  const [shortest] = suspects;
  const what = 'failure' in shortest ? `the adapter ${shortest.failure.reason}` : 'these rules do not allow its trace';
  return [
    `FAULT in ${counted(suspects.length, 'probe')}. In the shortest, ${what}:`,
    `  ${shortest.steps.map(formatStep).join('; ')}`,
    'termes verify --rules auto shrinks it and shows what was due.',
  ].join('\n');
}
