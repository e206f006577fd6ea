import type { Command } from 'commander';
import { checkFiles } from '../../emulator/conformance/check-file.js';
import { formatCpuCheck } from '../../reports/text/cpu-check.js';
import { integerBetween, type OutputOptions } from '../options.js';
import { finish } from '../output.js';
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
    .action((files: string[], options: Options): void => {
      const screen = options.json ? terminal.stderr : terminal.stdout;
      const print = (text: string): boolean => screen.write(text);
      const result = checkFiles(files, { maxInstructions: options.maxInstructions, print });
      finish(terminal, options, result, { saveAs: 'cpu-check', text: (): string => formatCpuCheck(result) });
    });
};
