// Options that several commands share, so that they are spelled and checked alike.

import { type Command, InvalidArgumentError, Option } from 'commander';

export interface OutputOptions {
  readonly json?: boolean;
  readonly out: string;
}

export function jsonOption(): Option {
  return new Option('--json', 'print the result as one JSON document');
}

export function outOption(): Option {
  return new Option('--out <dir>', 'where files are written').default('termes-out').argParser(folderName);
}

/** An empty name is a shell variable that was never set, and must not stand for the current folder. */
function folderName(text: string): string {
  if (text === '') throw new InvalidArgumentError('Give the name of a folder.');
  return text;
}

export function requireCompleteOption(): Option {
  return new Option('--require-complete', 'exit with status 1 if the check is incomplete');
}

export function nucleusOption(): Option {
  return new Option('--nucleus <dir>', 'a folder of nucleus sources to use in place of ours');
}

export function adapterOption(): Option {
  return new Option('--adapter <command>', 'your kernel: a command that speaks the adapter protocol');
}

export function adapterTimeoutOption(): Option {
  return new Option(
    '--adapter-timeout <seconds>',
    'silence for so long on a short scenario is a hang (default: 2)',
  ).argParser(positiveSeconds);
}

/** How to start the adapter, from its command and `--adapter-timeout`. */
export function adapterSpec(command: string, seconds?: number): { command: string; timeoutMs?: number } {
  return { command, timeoutMs: seconds && 1000 * seconds };
}

export function addCallOptions(command: Command): Command {
  const managers = 'task, semaphore, mailbox, interrupt';
  return command
    .option('--only <names>', `make only these calls, or those of these managers (${managers})`, commaList)
    .option('--except <names>', 'leave out these calls or managers', commaList);
}

export function seedOption(): Option {
  return new Option('--seed <n>', 'the same seed gives the same result').argParser(integerBetween(0, 2 ** 32 - 1));
}

/** The option may be given several times, each with a list. */
export function commaList(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...text.split(',')];
}

export function integerBetween(min: number, max: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text: string): number => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

export function positiveSeconds(text: string): number {
  const value = Number(text);
  if (Number.isFinite(value) && value > 0) return value;
  throw new InvalidArgumentError('Give a number of seconds above 0.');
}
