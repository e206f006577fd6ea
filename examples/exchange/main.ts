import { runExchange } from './command.js';

process.exitCode = runExchange(
  process.argv.slice(2),
  (text: string): boolean => process.stdout.write(text),
  (text: string): boolean => process.stderr.write(text),
);
