#!/usr/bin/env node
import { runTermes } from './program.js';
import { EXIT } from './terminal.js';

// A reader that has seen enough, such as `head`, is no error of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException): void => {
  if (error.code !== 'EPIPE') process.stderr.write(`termes: cannot write to standard output: ${error.message}\n`);
  process.exit(error.code === 'EPIPE' ? process.exitCode : EXIT.badInput);
});

process.exitCode = await runTermes(process.argv.slice(2), process);
