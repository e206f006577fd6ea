// The queue against a real server that misbehaves. Each test starts a redis-server of its own.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../test-support.js';

function start(program, args) {
  const child = spawn(program, args);
  const run = { child, said: '', status: once(child, 'exit').then(([status]) => status) };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => Object.assign(run, { said: run.said + text }));
  onTestFinished(() => void child.kill('SIGKILL'));
  return run;
}

const says = (run, words) => vi.waitUntil(() => run.said.includes(words), { timeout: 60_000 });
const termes = (...args) => start(process.execPath, ['--import', 'tsx', 'cli/main.ts', ...args, '--workers', '1']);

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return `${port}`;
}

async function startRedis(...args) {
  const port = await freePort();
  const server = start('redis-server', [
    '--bind',
    '127.0.0.1',
    '--port',
    port,
    '--save',
    '',
    '--dir',
    scratchFolder(),
    ...args,
  ]);
  await says(server, 'Ready to accept');
  const queue = ['--queue', `redis://127.0.0.1:${port}`];
  const verify = () => termes('verify', ...queue, '--time', '600', '--out', scratchFolder());
  return { server, port, verify, worker: () => termes('worker', ...queue) };
}

describe.skipIf(spawnSync('redis-server', ['--version']).status !== 0)('with redis-server (skipped without it)', () => {
  it('both sides refuse a replica', async () => {
    const { worker, verify } = await startRedis('--replicaof', '127.0.0.1', (await startRedis()).port);
    for (const run of [worker(), verify()])
      expect([await run.status, run.said]).toEqual([2, expect.stringContaining('READONLY')]);
  });

  it('both sides stop when the server becomes a replica', async () => {
    const { worker, verify, port } = await startRedis();
    const runs = [worker(), verify()];
    await says(runs[0], 'Ran ');
    spawnSync('redis-cli', ['-h', '127.0.0.1', '-p', port, 'replicaof', '127.0.0.1', (await startRedis()).port]);
    for (const run of runs)
      expect([await run.status, run.said]).toEqual([2, expect.stringContaining('refuses a command')]);
  });

  it('a server that stops answering is given up, and does not hold up SIGTERM', async () => {
    const { server, worker, verify } = await startRedis();
    const [patient, told] = [
      [worker(), verify()],
      [worker(), verify()],
    ];
    await Promise.all([
      says(patient[0], 'Taking'),
      says(told[0], 'Taking'),
      says(patient[1], 'scenarios'),
      says(told[1], 'scenarios'),
    ]);
    server.child.kill('SIGSTOP');
    for (const { child } of told) child.kill('SIGTERM');
    expect(await Promise.all(told.map(({ status }) => status))).toEqual([0, 130]);
    expect(patient.map(({ child }) => child.exitCode)).toEqual([null, null]);
    for (const run of patient)
      expect([await run.status, run.said]).toEqual([2, expect.stringContaining('no answer for 30 s')]);
  });
});
