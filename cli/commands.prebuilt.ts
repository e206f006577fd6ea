import { type Argument, Command } from 'commander';
import { COMMANDS } from './commands.js';
import type { Terminal } from './terminal.js';

/** What `termes --help` shows of a command. */
export interface CommandSummary {
  readonly name: string;
  readonly description: string;
  readonly operands: readonly string[];
}

export async function commandSummaries(): Promise<CommandSummary[]> {
  const summaries: CommandSummary[] = [];
  for (const [name, load] of Object.entries(COMMANDS)) {
    const command = new Command(name);
    // No action runs, so nothing is written to the terminal.
    (await load()).define(command, {} as Terminal);
    summaries.push({
      name,
      description: command.summary() || command.description(),
      operands: command.registeredArguments.map(operandOf),
    });
  }
  return summaries;
}

function operandOf(argument: Argument): string {
  const name = argument.variadic ? `${argument.name()}...` : argument.name();
  return argument.required ? `<${name}>` : `[${name}]`;
}
