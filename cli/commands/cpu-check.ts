import type { Command } from 'commander';
import { checkFiles } from '../../emulator/conformance/check-file.js';
import { formatCpuCheck } from '../../reports/text/cpu-check.js';
import { grouped } from '../../reports/text/numbers.js';
import { type Ending, runCheck } from '../check.js';
import { integerBetween, type OutputOptions } from '../options.js';
import { filePart, namedPart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';

interface Options extends OutputOptions {
  readonly maxInstructions: number;
}

/** The longest exerciser we know, 8080EXM, takes 2.9 billion. */
const DEFAULT_MAX_INSTRUCTIONS: number = 5e9;

export const EXAMPLES: string = `
Examples:
  termes cpu-check steps.jsonl.gz       one instruction a case: registers, flags, memory, ports, T-states
  termes cpu-check 8085EX1.COM          a CP/M exerciser; a line with "error" or "fail" is a failure`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Check the 8085 emulator against step vectors or a CP/M exerciser.')
    .argument('<file...>', 'step vectors (.jsonl, .jsonl.gz) or CP/M programs (.com)')
    .option(
      '--max-instructions <n>',
      'give up on a program after this many',
      integerBetween(1),
      DEFAULT_MAX_INSTRUCTIONS,
    )
    .action((files: string[], options: Options): Promise<void> => {
      const subject = [namedPart('our emulator'), ...files.map((file: string) => filePart('cases', file))];
      const plan = { check: 'cpu-check', subject, bounds: { 'max-instructions': options.maxInstructions } };
      return runCheck(terminal, options, plan, (): Ending => check(files, options, terminal));
    });
};

function check(files: string[], { json, maxInstructions }: Options, terminal: Terminal): Ending {
  const screen = json ? terminal.stderr : terminal.stdout;
  const result = checkFiles(files, { maxInstructions, print: (text: string): boolean => screen.write(text) });
  const text = (): string => formatCpuCheck(result);
  const summary = `${grouped(result.cases - result.failed)} of ${grouped(result.cases)} cases pass.`;
  const complete = result.files.every(({ cases }) => cases > 0);
  return { result, complete, text, summary, detail: result.ok ? undefined : text() };
}
