import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{cli,emulator,examples,impl,model,properties,reports}/**/*.test.ts'],
    // Only a guard against a hang: no test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Loading the machines and assembling the nucleus once per worker keeps the suite short.
    isolate: false,
  },
});
