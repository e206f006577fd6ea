import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../../../cli/test-support.js';
import { fingerprintOf } from './fingerprint.js';

it('a build differs with the nucleus, and with the content of an adapter but not its place', () => {
  const adapter = (content: string, flag = '') => {
    const file = join(scratchFolder(), 'kernel');
    writeFileSync(file, content);
    return fingerprintOf({ adapter: { command: `'${file}' ${flag}` } });
  };
  const builds = [
    fingerprintOf({}),
    fingerprintOf({ nucleus: { 'task.asm': 'END' } }),
    adapter('1'),
    adapter('2'),
    adapter('1', '-x'),
  ];
  expect(new Set(builds).size).toBe(builds.length);
  expect([fingerprintOf({}), adapter('1')]).toEqual([builds[0], builds[2]]);
});

it('a build differs with the version of xstate', async () => {
  const before = fingerprintOf({});
  const xstate = createRequire(import.meta.url)('xstate/package.json');
  const { version } = xstate;
  onTestFinished(() => void Object.assign(xstate, { version }));
  xstate.version = '0.0.0';
  vi.resetModules();
  expect((await import('./fingerprint.js')).fingerprintOf({})).not.toBe(before);
});
