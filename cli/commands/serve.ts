import { once } from 'node:events';
import type { Command } from 'commander';
import { InputError, type Kernel, KernelFault } from '../../model/vocabulary/index.js';
import type { KernelName } from '../../properties/checks/verify/kernels.js';
import { linesOf, parseScenarioLine } from '../../properties/harness/formats/lines.js';
import { traceOf } from '../../properties/harness/lockstep/trace.js';
import { printable } from '../../reports/text/plain.js';
import { nucleusOption } from '../options.js';
import { loadTargets, targetOption } from '../target.js';
import { type DefineCommand, EXIT, type Terminal } from '../terminal.js';

interface Options {
  readonly target: KernelName;
  readonly nucleus?: string;
}

export const EXAMPLES: string = `
Examples:
  echo '{"system":{"tasks":[{"name":"a"}]},"steps":[{"op":"tick"}]}' | termes serve --target model
  termes verify --adapter 'termes serve --target reference'`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Answer each scenario on standard input with its trace: one of our kernels as an adapter.')
    .addOption(targetOption('the kernel that answers').makeOptionMandatory())
    .addOption(nucleusOption())
    .action(async ({ target, nucleus }: Options): Promise<void> => {
      const [kernel] = await loadTargets([target], nucleus);
      let number = 0;
      for await (const line of linesOf(terminal.stdin)) {
        number++;
        if (line.trim() === '') continue;
        const hasRoom = terminal.stdout.write(`${JSON.stringify(answer(kernel, line, number, terminal))}\n`);
        if (!hasRoom) await once(terminal.stdout, 'drain');
      }
    });
};

/** A line that fails is answered too, so that later answers stay with their scenarios. */
function answer(kernel: Kernel, line: string, number: number, terminal: Terminal): object {
  try {
    return { trace: traceOf(kernel, parseScenarioLine(line)) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof KernelFault)) throw error;
    terminal.stderr.write(`termes: standard input:${number}: ${printable(error.message)}\n`);
    if (terminal.exitStatus !== EXIT.badInput)
      terminal.exitStatus = error instanceof InputError ? EXIT.badInput : EXIT.fault;
    return { error: error.message };
  }
}
