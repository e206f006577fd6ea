// The `termes` command: finds the subcommand, runs it, and turns what it throws into a message and an exit status.

import { Command, CommanderError } from 'commander';
import { describeWarning, onWarning, type Warning } from '../emulator/toolchain/text/warnings.js';
import { requireReplaceable } from '../properties/harness/formats/writable.js';
import { printable } from '../reports/text/plain.js';
import { COMMANDS } from './commands.js';
import { commandSummaries } from './commands.prebuilt.js';
import { jsonOption, outOption } from './options.js';
import { resultFile } from './output.js';
import { withoutPasswords } from './passwords.js';
import { type CommandModule, describeError, EXIT, type ExitStatus, type Terminal } from './terminal.js';
import { packageVersion } from './version.js';

const EXAMPLES: string = `
Examples:
  termes verify                         the three kernels against each other
  termes verify --adapter ./my-kernel   your kernel against the model
  termes init c                         the files that attach your kernel
  termes replay scenario.yaml           one scenario, step by step
  termes races --help                   a command's options and examples

Exit status: 0 all held, 1 a fault was found, 2 bad input or usage.`;

/** These commands are quick and may write nothing under `--out`, so that folder is not checked first. */
const QUICK_COMMANDS: readonly string[] = ['asm', 'build', 'replay', 'init'];

export async function runTermes(args: readonly string[], terminal: Terminal): Promise<ExitStatus> {
  const stopListening = onWarning((warning: Warning): void => {
    terminal.stderr.write(`termes: ${describeWarning(warning)}\n`);
  });
  try {
    const program = await createProgram(args, terminal);
    await program.parseAsync(args, { from: 'user' });
    return terminal.exitStatus;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.held : EXIT.badInput;
    terminal.stderr.write(`termes: ${printable(withoutPasswords(describeError(error), args))}\n`);
    return EXIT.badInput;
  } finally {
    stopListening();
  }
}

async function createProgram(args: readonly string[], terminal: Terminal): Promise<Command> {
  const [requested] = args;
  const program = new Command('termes')
    .description('Check the TERMES kernel, or your own, against its formal model.')
    .version(packageVersion())
    .addHelpText('after', EXAMPLES)
    .hook('preAction', (_: Command, command: Command): void => checkOut(command))
    .exitOverride()
    .configureOutput({
      writeOut: (text: string): boolean => terminal.stdout.write(text),
      writeErr: (text: string): boolean => terminal.stderr.write(printable(withoutPasswords(text, args))),
    });
  if (isCommand(requested)) addCommand(program.command(requested), await COMMANDS[requested](), terminal);
  else if (requested !== '--version') await addAllCommands(program, args, terminal);
  return program;
}

function isCommand(word: string | undefined): boolean {
  return word !== undefined && Object.hasOwn(COMMANDS, word);
}

/** A command that the arguments do not name cannot run, so its line in the help is all that is needed of it. */
async function addAllCommands(program: Command, args: readonly string[], terminal: Terminal): Promise<void> {
  for (const { name, description, operands } of await commandSummaries()) {
    const command = program.command(name);
    if (args.includes(name)) {
      addCommand(command, await COMMANDS[name](), terminal);
    } else {
      command.description(description).addOption(jsonOption());
      for (const operand of operands) command.argument(operand);
    }
  }
}

/** `serve` prints no result and `worker` writes no file. A command may give `--out` an earlier place in its help. */
function addCommand(command: Command, module: CommandModule, terminal: Terminal): void {
  module.define(command.addHelpText('after', module.EXAMPLES), terminal);
  if (command.name() === 'serve') return;
  command.addOption(jsonOption());
  if (command.name() !== 'worker' && !('out' in command.opts())) command.addOption(outOption());
}

/** A long search must not be lost for want of a place for its result. */
function checkOut(command: Command): void {
  const { out, system } = command.opts<{ out?: string; system?: string }>();
  if (out === undefined || QUICK_COMMANDS.includes(command.name())) return;
  const inputs = system === undefined ? command.args : [...command.args, system];
  requireReplaceable(resultFile(out, command.name()), inputs, 'Give --out another folder.');
}
