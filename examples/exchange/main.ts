import { runExchange } from './command.js';

process.exitCode = runExchange(process.argv.slice(2), console);
