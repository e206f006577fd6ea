import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startAdapter } from '../../properties/harness/adapter/client.js';
import { readScenario } from '../../properties/harness/formats/index.js';

it('serve works as an adapter in a process of its own', async () => {
  const files = readdirSync('examples/conformance').map((name) => join('examples/conformance', name));
  const written = files.map((file) => JSON.parse(readFileSync(file, 'utf8')));
  const adapter = startAdapter('node --import tsx cli/main.ts serve --target reference', { startupMs: 100_000 });
  onTestFinished(() => adapter.close());
  const answers = await Promise.all(files.map((file) => adapter.run(readScenario(file))));
  expect(answers).toEqual(written.map(({ trace }) => ({ ok: true, trace })));
});
