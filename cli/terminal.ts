import type { Readable, Writable } from 'node:stream';
import type { Command } from 'commander';

export const EXIT = { held: 0, fault: 1, badInput: 2, interrupted: 130 } as const;
export type ExitStatus = (typeof EXIT)[keyof typeof EXIT];

/** A command's only way to the outside, so that tests can run it in their own process. */
export interface Terminal {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: Writable & { readonly isTTY?: boolean };
  readonly stderr: Writable & { readonly isTTY?: boolean };
  exitStatus: ExitStatus;
}

/** Adds a command's own options and its action. */
export type DefineCommand = (command: Command, terminal: Terminal) => void;

/** What each file under `commands/` exports. */
export interface CommandModule {
  readonly define: DefineCommand;
  readonly EXAMPLES: string;
}

/** The text for anything a command throws. Set TERMES_DEBUG to see where it came from. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (process.env.TERMES_DEBUG ? error.stack : undefined) ?? error.message;
}
