import type { Command } from 'commander';
import { type CallName, formatStep } from '../../model/vocabulary/index.js';
import { type Findings, inferRules } from '../../properties/checks/rules/infer.js';
import { startAdapter } from '../../properties/harness/adapter/client.js';
import { type CallSelection, permittedCalls } from '../../properties/harness/formats/call-selection.js';
import { writeFile } from '../../properties/harness/formats/write.js';
import { formatInference } from '../../reports/checks/rules/text.js';
import { counted } from '../../reports/text/numbers.js';
import { printable } from '../../reports/text/plain.js';
import { type Ending, type Running, runCheck } from '../check.js';
import { termesCommand } from '../command-line.js';
import { adapterOption, adapterSpec, adapterTimeoutOption, addCallOptions, type OutputOptions } from '../options.js';
import { resultFile } from '../output.js';
import { kernelPart } from '../results/subject.js';
import type { Terminal } from '../terminal.js';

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
  const permitted = permittedCalls(options);
  const plan = { check: 'rules', subject: [kernelPart(options, options.adapter)], bounds: { only: permitted } };
  await runCheck(terminal, options, plan, (running: Running) => probe(running, options, permitted));
}

async function probe({ attempt }: Running, options: Options, permitted?: readonly CallName[]): Promise<Ending> {
  const { adapter: command, adapterTimeout, out } = options;
  const adapter = startAdapter(command, adapterSpec(command, adapterTimeout));
  try {
    const { inference, suspects } = await inferRules(adapter, permitted);
    const atExit = await adapter.finish();
    const faults = [
      ...(suspects.length > 0 ? [describeSuspects(suspects)] : []),
      ...(atExit ? [`FAULT after the probes: the adapter ${atExit.reason}.\n${atExit.stderr}`.trimEnd()] : []),
    ].map(printable);
    const result = { formatVersion: 1, ok: faults.length === 0, ...inference, only: permitted };
    const file = attempt((): string => {
      writeFile(resultFile(out, 'rules'), `${JSON.stringify(result, null, 2)}\n`);
      return resultFile(out, 'rules');
    });
    const next = file && termesCommand(['verify', '--adapter', command, '--rules', file]);
    const advice = file ? [printable(`Saved as ${file}\nCheck the kernel under them with: ${next}`)] : [];
    return {
      result,
      json: () => ({ ...result, file }),
      text: () => [formatInference(inference), ...faults, ...advice].join('\n\n'),
      summary: faults[0] ?? `One set of rules explains ${counted(inference.probes, 'probe')}. No search was made.`,
      // OUT/rules.json is the file that --rules takes.
      latest: false,
    };
  } finally {
    await adapter.close();
  }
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
