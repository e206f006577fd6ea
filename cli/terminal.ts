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

/** Each file under `commands/` exports one of these as `define`: it adds the options, the help and the action. */
export type DefineCommand = (command: Command, terminal: Terminal) => void;
