import { defineConfig, type ViteUserConfig } from 'vitest/config';

const FOLDERS: string = '{bench,cli,compatibility,emulator,examples,impl,library,model,properties,reports}';
const SLOW: string = `${FOLDERS}/**/*.slow.test.ts`;

// Timeouts only guard against a hang: no test asserts on time.
export default defineConfig(
  ({ mode }): ViteUserConfig =>
    mode === 'slow'
      ? { test: { include: [SLOW], testTimeout: 1_200_000, hookTimeout: 1_200_000, fileParallelism: false } }
      : {
          test: {
            include: ['*.test.ts', `${FOLDERS}/**/*.test.ts`],
            exclude: [SLOW],
            testTimeout: 120_000,
            hookTimeout: 120_000,
            // Loading the machines and assembling the nucleus once per worker keeps the suite short.
            isolate: false,
            // The default leaves a core idle, which is half of a small machine.
            maxWorkers: '100%',
            // The suites make many short-lived states, and leave no core free for the collector's own threads.
            execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64', '--single-threaded-gc'],
          },
        },
);
