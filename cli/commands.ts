import type { CommandModule } from './terminal.js';

// Loaded on demand, so that `termes asm` does not pay for XState.
export const COMMANDS: Record<string, () => Promise<CommandModule>> = {
  verify: () => import('./commands/verify/command.js'),
  replay: () => import('./commands/replay/command.js'),
  shrink: () => import('./commands/shrink.js'),
  init: () => import('./commands/init.js'),
  rules: () => import('./commands/rules.js'),
  serve: () => import('./commands/serve.js'),
  races: () => import('./commands/races.js'),
  timing: () => import('./commands/timing.js'),
  explore: () => import('./commands/explore/command.js'),
  prove: () => import('./commands/prove.js'),
  mutate: () => import('./commands/mutate.js'),
  report: () => import('./commands/report/command.js'),
  merge: () => import('./commands/merge.js'),
  worker: () => import('./commands/worker.js'),
  asm: () => import('./commands/asm.js'),
  build: () => import('./commands/build.js'),
  run: () => import('./commands/run.js'),
  monitor: () => import('./commands/monitor/command.js'),
  serbus: () => import('./commands/serbus.js'),
  nice: () => import('./commands/nice.js'),
  'cpu-check': () => import('./commands/cpu-check.js'),
};
