import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../../../cli/test-support.js';
import { InputError, PRESETS, plainSystem, type Scenario } from '../../../model/vocabulary/index.js';
import { type AdapterAnswer, type AdapterOptions, startAdapter } from './client.js';

const ANSWER = `echo '{"trace":[{"running":"a","returns":[]}]}'`;
const GOOD = { ok: true, trace: [{ running: 'a', returns: [] }] };

/** One tick, in a system whose task is named so that a shell script can pick the scenario out. */
function scenario(name = 'a'): Scenario {
  return { system: plainSystem(name), steps: [{ op: 'tick' }] };
}

/** A shell adapter that does `misdeed` on the scenario named "bad". */
const failing = (misdeed: string) =>
  `while read -r line; do case $line in *bad*) ${misdeed};; *) ${ANSWER};; esac; done`;

function start(command: string, options?: AdapterOptions) {
  const adapter = startAdapter(command, options);
  onTestFinished(() => adapter.close());
  return adapter;
}

function runAll(command: string, names: string[], options?: AdapterOptions) {
  const adapter = start(command, options);
  return Promise.all(names.map((name) => adapter.run(scenario(name))));
}

const kinds = (answers: AdapterAnswer[]) => answers.map((answer) => (answer.ok ? 'ok' : answer.failure.kind));

function isRunning(pidFile: string): boolean {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', readFileSync(pidFile, 'utf8').trim()]).includes('Z');
  } catch {
    return false;
  }
}

describe('an adapter', () => {
  it('answers many scenarios in flight, in order', async () => {
    const names = Array.from({ length: 300 }, (_, index) => `t${index}`);
    const echoName = `while read -r l; do l=\${l#*name\\":}; echo "{\\"trace\\":[{\\"running\\":\${l%%,*}}]}"; done`;
    const answers = await runAll(echoName, names);
    expect(answers.map((answer) => answer.ok && answer.trace[0].running)).toEqual(names);
  });

  it('is sent the next scenario before it has answered the last', async () => {
    const inPairs = `read -r l; ${ANSWER}; while read -r l && read -r l; do ${ANSWER}; ${ANSWER}; done`;
    expect(await runAll(inPairs, ['a', 'a', 'a'])).toEqual([GOOD, GOOD, GOOD]);
  });

  it('is not sent the expected trace', async () => {
    const adapter = start(failing('exit 1'));
    expect(await adapter.run({ ...scenario(), trace: [{ running: 'bad', returns: [] }] })).toEqual(GOOD);
  });

  it('may write CRLF, blank lines and a byte-order mark', async () => {
    const command = `while read -r l; do printf '\\357\\273\\277{"trace":[{"running":"a"}]}\\r\\n\\r\\n'; done`;
    expect(await runAll(command, ['a', 'a'])).toEqual([GOOD, GOOD]);
  });
});

describe('a failure is pinned on its scenario, with standard error, and the rest still run', () => {
  it.each([
    ['crash', 'exit 3', 'exited with status 3'],
    ['crash', 'kill -SEGV $$', 'was killed by SIGSEGV'],
    ['crash', 'sleep 60 & exit 0', 'exited with status 0'],
    ['hang', 'sleep 60', 'gave no answer within'],
    ['hang', `printf '{"trace"'; sleep 60`, 'no newline'],
    ['garbage', 'echo hello', "wrote 'hello'"],
    ['garbage', `yes | tr -d '\\n'`, 'without ending the line'],
    ['short-trace', `echo '{"trace":[]}'`, 'length 0 for a scenario of length 1'],
    ['long-trace', `echo '{"trace":[{},{}]}'`, 'length 2'],
    ['malformed', `echo '{"trace":[{"sign":"fine"}]}'`, 'step 1: "sign" must be one of'],
  ])('%s: %s', async (kind, misdeed, reason) => {
    const command = failing(`printf '\\033[31moh no\\007\\n' >&2; ${misdeed}`);
    const answers = await runAll(command, ['a', 'a', 'bad', 'a', 'a'], { timeoutMs: kind === 'hang' ? 200 : 20_000 });
    expect(kinds(answers)).toEqual(['ok', 'ok', kind, 'ok', 'ok']);
    expect(answers[2]).toMatchObject({ failure: { reason: expect.stringContaining(reason), stderr: 'oh no' } });
  });

  it('even when the adapter dies with earlier answers unwritten', async () => {
    const script = `process.stdin.on('data', (text) => {
      if (text.includes('bad')) process.exit(1);
      for (const line of String(text).trim().split('\\n')) console.log('{"trace":[{}]}');
    })`;
    const command = `node -e '${script.replaceAll("'", `'\\''`)}'`;
    expect(kinds(await runAll(command, ['a', 'a', 'a', 'a', 'bad', 'a']))).toEqual([
      'ok',
      'ok',
      'ok',
      'ok',
      'crash',
      'ok',
    ]);
  });

  it('even when it does not happen again', async () => {
    const flag = join(scratchFolder(), 'crashed');
    const answers = await runAll(failing(`[ -e ${flag} ] || { : >${flag}; exit 1; }; ${ANSWER}`), ['a', 'bad', 'a']);
    expect(kinds(answers)).toEqual(['ok', 'crash', 'ok']);
    expect(answers[1]).toMatchObject({ failure: { reason: expect.stringContaining('may keep state') } });
  });

  it('even when it is the first', async () => {
    expect(kinds(await runAll(failing('exit 1'), ['bad', 'a']))).toEqual(['crash', 'ok']);
  });
});

describe('the hang timeout', () => {
  it('allows for start-up, also after a restart', async () => {
    const answers = await runAll(`sleep 0.3; ${failing('exit 1')}`, ['a', 'bad', 'a'], { timeoutMs: 100 });
    expect(kinds(answers)).toEqual(['ok', 'crash', 'ok']);
  });

  it('can be set for one run', async () => {
    const adapter = start(failing('sleep 600'), { timeoutMs: 600_000 });
    await adapter.run(scenario());
    expect(kinds([await adapter.run(scenario('bad'), { timeoutMs: 20 })])).toEqual(['hang']);
  });

  it('does not count time in which we were busy', async () => {
    const adapter = start(failing(`sleep 0.6; ${ANSWER}`));
    await adapter.run(scenario());
    const answer = adapter.run(scenario('bad'), { timeoutMs: 400 });
    await setImmediate();
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
    expect(await answer).toEqual(GOOD);
  });
});

describe('what is no adapter is bad input', () => {
  it.each([
    ['./no-such-kernel', /cannot be started.*status 127.*not found/s],
    ['echo no such script >&2; exit 1', /cannot be started.*no such script/s],
    [`sed 's/.*/{"trace":[{}]}/'`, /does not flush/],
  ])('%s', async (command, message) => {
    const adapter = start(command, command.startsWith('sed') ? { timeoutMs: 100, startupMs: 400 } : {});
    const first = adapter.run(scenario());
    adapter.run(scenario());
    await expect(first).rejects.toThrow(message);
    await expect(adapter.run(scenario())).rejects.toBeInstanceOf(InputError);
  });
});

describe('no grandchild is left running', () => {
  const withGrandchild = (pidFile: string) => `sleep 600 & echo $! >${pidFile}; ${failing('sleep 600')}`;

  it.each([
    ['idle', 'a'],
    ['hanging', 'bad'],
  ])('when an adapter is closed while %s', async (_, name) => {
    const pidFile = join(scratchFolder(), 'pid');
    const adapter = start(withGrandchild(pidFile), { timeoutMs: 600_000 });
    await adapter.run(scenario());
    const last = adapter.run(scenario(name));
    if (name === 'a') await last;
    expect(isRunning(pidFile)).toBe(true);
    await adapter.close();
    expect(isRunning(pidFile)).toBe(false);
  });

  it('when we are killed, even with no chance to clean up', async () => {
    const pidFile = join(scratchFolder(), 'pid');
    const script = `import { spawnTree } from ${JSON.stringify(fileURLToPath(new URL('process-tree.ts', import.meta.url)))};
      spawnTree(process.argv[1]);`;
    const host = spawn(process.execPath, [
      '--import',
      'tsx',
      '--input-type=module',
      '-e',
      script,
      withGrandchild(pidFile),
    ]);
    onTestFinished(() => void host.kill());
    await vi.waitUntil(() => existsSync(pidFile) && isRunning(pidFile), { timeout: 60_000 });
    host.kill('SIGKILL');
    await once(host, 'exit');
    await vi.waitFor(() => expect(isRunning(pidFile)).toBe(false), { timeout: 10_000 });
  });
});

it('an answer that something is lacking costs no restart, and keeps its place', async () => {
  const counting = `n=0; while read -r line; do n=$((n+1)); echo '{"lacks":"'$n'"}'; done`;
  const answers = await runAll(counting, ['a', 'b', 'c']);
  expect(answers.map(({ failure }) => failure.reason)).toEqual(["lacks '1'", "lacks '2'", "lacks '3'"]);
});

it.each([
  ['is spared the key if it cannot read it', '*rules*', ['ok', 'ok']],
  ['is blamed if the key is not the cause', '*rules*tick*', ['crash', 'crash']],
])('an adapter that fails under other rules %s', async (_, pattern, expected) => {
  const adapter = start(
    `while read -r l; do case $l in ${pattern}) exit 3;; *tick*) ${ANSWER};; *) echo '{"trace":[]}';; esac; done`,
  );
  const ruled = { ...scenario(), system: { ...plainSystem('a'), rules: PRESETS.ucos.rules } };
  expect(kinds(await Promise.all([adapter.run(ruled), adapter.run(ruled)]))).toEqual(expected);
});
