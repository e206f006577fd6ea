#!/usr/bin/env node
import { runTermes } from './program.js';
import { EXIT, type Terminal } from './terminal.js';

const terminal: Terminal = {
  // Touching the real standard input opens it, and most commands never read it.
  get stdin(): Terminal['stdin'] {
    return process.stdin;
  },
  stdout: process.stdout,
  stderr: process.stderr,
  exitStatus: EXIT.held,
};

// A reader that has seen enough, such as `head`, is no error of ours, and changes no verdict.
process.stdout.on('error', (error: NodeJS.ErrnoException): void => {
  if (error.code !== 'EPIPE') process.stderr.write(`termes: cannot write to standard output: ${error.message}\n`);
  process.exit(error.code === 'EPIPE' ? terminal.exitStatus : EXIT.badInput);
});
process.stderr.on('error', (): void => {});

process.exitCode = await runTermes(process.argv.slice(2), terminal);

// The command is over. A library that still waits for a dead server must not keep the process alive.
setTimeout((): void => {
  process.stdout.write('', (): void => void process.stderr.write('', (): void => process.exit()));
}, 500).unref();
