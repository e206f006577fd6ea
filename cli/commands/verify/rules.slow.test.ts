import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PRESETS, TERMES_RULES } from '../../../model/vocabulary/index.js';
import { shellWord } from '../../command-line.js';
import { savedResult, scratchFile, scratchFolder, termes } from '../../test-support.js';
import { checkJob } from './job.js';

/** Preemptive, for ticks and TS$DLAY alone. Unlike ours, it runs the newest ready task first. Its slice is an argument. */
const KERNEL = `
const slice = Number(process.argv[2]);
require('node:readline').createInterface({ input: process.stdin }).on('line', (line) => {
  const { system, steps } = JSON.parse(line);
  let ready = system.tasks.toReversed(), sleepers = [], running, used = 0, returns = [];
  const dispatch = () => {
    running = ready.toSorted((a, b) => a.priority - b.priority)[0];
    ready = ready.filter((task) => task !== running);
    if (running?.slept) returns.push({ task: running.name, status: 'ok' });
    if (running) running.slept = false;
    used = 0;
  };
  dispatch();
  const trace = steps.map(({ op, ticks }) => {
    returns = [];
    if (op === 'tick') {
      ready.push(...sleepers.filter((task) => --task.left === 0));
      sleepers = sleepers.filter((task) => task.left > 0);
      if (!running || ++used === slice || ready.some((task) => task.priority < running.priority)) {
        if (running) ready.push(running);
        dispatch();
      }
    } else if (running && ticks === 0) returns.push({ task: running.name, status: 'ok' });
    else if (running) {
      sleepers.push(Object.assign(running, { left: ticks, slept: true }));
      dispatch();
    }
    return { running: running?.name ?? null, returns };
  });
  console.log(JSON.stringify({ trace }));
});`;

const adapter = (slice) => ['--adapter', `node ${shellWord(scratchFile('kernel.cjs', KERNEL))} ${slice}`];
const verify = (out, ...args) =>
  termes(['verify', '--seed', '1', '--runs', '12', '--workers', '1', '--only', 'TS$DLAY', '--out', out, ...args]);

const EQUALS = { rules: PRESETS.threadx.rules, tasks: [{ name: 'a' }, { name: 'b' }] };
const turns = (...names) =>
  scratchFile(
    'turns.json',
    JSON.stringify({
      system: EQUALS,
      steps: names.map(() => ({ op: 'tick' })),
      trace: names.map((running) => ({ running })),
    }),
  );

describe('verify --rules', () => {
  test('takes the slicing of a kernel that is named without it, and says so', async () => {
    const out = scratchFolder();
    const { status, stdout } = await verify(out, '--rules', 'FreeRTOS', ...adapter(0));
    expect([status, stdout]).toEqual([0, expect.stringContaining('under the rules of FreeRTOS without time slicing.')]);
    expect(savedResult(out, 'verify').rules).toEqual({ ...PRESETS.freertos.rules, timeSlicing: false });
    const page = readFileSync(join(out, 'index.html'), 'utf8');
    expect(page).toContain('higherTaskIsReady');
    expect(page).not.toMatch(/machine-exchange|earlier version/);
  });

  test('finds a slice that is too long, shows what was allowed, and keeps a trace that the rules allow', async () => {
    const out = scratchFolder();
    const { status, stdout } = await verify(out, '--rules', 'threadx', '--json', ...adapter(3));
    const { rules, counterexample } = JSON.parse(stdout);
    const { steps, trace, booted, failure, file } = counterexample;
    expect([status, rules, steps.length]).toEqual([1, PRESETS.threadx.rules, 3]);
    expect([booted, trace[0].running]).toEqual(['t2', 't2']);
    expect(failure.allowed).toEqual([trace.at(-1)]);
    expect((await termes(['replay', file, '--out', out])).status).toBe(0);
    expect((await termes(['replay', file, '--out', out, ...adapter(3)])).status).toBe(1);
    expect((await termes(['replay', file, '--out', out, ...adapter(2)])).status).toBe(0);
  });

  test('holds the reference kernel to a file of rules, in shards that merge only with their like', async () => {
    const file = scratchFile('mine.yaml', 'preemption: true\nwaiterOrder: Priority');
    const [one, two, other, out] = [1, 2, 3, 4].map(() => scratchFolder());
    await verify(one, '--rules', file, '--shard', '1/2');
    await verify(two, '--rules', file, '--shard', '2/2');
    await verify(other, '--rules', 'rtx', '--shard', '2/2');
    expect((await termes(['merge', one, other, '--out', out])).stderr).toContain('in its rules');
    expect(JSON.parse((await termes(['merge', one, two, '--json', '--out', out])).stdout)).toMatchObject({
      ok: true,
      kernels: ['model', 'reference'],
      rules: { ...TERMES_RULES, preemption: true, waiterOrder: 'priority' },
    });
  });

  test('a job from the queue carries its rules', () => {
    const job = { build: 'b', plan: { seed: 1, rules: PRESETS.ucos.rules }, batch: { first: 0, end: 1 } };
    expect(checkJob(JSON.parse(JSON.stringify(job))).plan.rules).toEqual(PRESETS.ucos.rules);
  });

  test.each([
    [['--rules', 'freertoss'], 'Did you mean freertos?'],
    [['--rules', 'atomthreads:unsliced'], 'always slices'],
    [['--rules', 'nowhere.yaml'], 'nowhere.yaml'],
    [['--rules', 'rtx', '--nucleus', 'impl/nucleus/asm'], "the nucleus keeps TERMES's rules only"],
  ])('refuses %j', async (args, message) => {
    const { status, stderr } = await verify(scratchFolder(), ...args);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test.each([
    ['rules: { preemption: true }\ntable: [0, 0]', ':3: the table is not [0]'],
    ['rules: { resend: ok }\nexchanges: [{ name: x, size: 1, low: 1, high: 1 }]', ':3: IT exchanges exist only'],
    [
      'rules: { mailboxCapacity: 1 }\nmailboxes: [{ name: m, segments: [g, h] }]\nsegments: [{ name: g }, { name: h }]',
      ':3: the mailbox',
    ],
    ['rules: { tieBreak: lifo }', 'Use one of: fifo, free.'],
  ])('refuses a system with %j', async (text, message) => {
    const { status, stderr } = await verify(
      scratchFolder(),
      '--system',
      scratchFile('s.yaml', `tasks: [{ name: a }]\n${text}`),
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe('under free rules', () => {
  const replay = (...args) => termes(['replay', ...args, '--out', scratchFolder()]);

  test('replay says whether the rules allow a trace', async () => {
    expect((await replay(turns('b', 'b', 'a'), '--target', 'model')).status).toBe(0);
    const { status, stdout } = await replay(turns('b', 'b', 'b'), '--target', 'model');
    expect([status, stdout]).toEqual([1, expect.stringContaining('At step 3, the first difference is in running')]);
  });

  test('the nucleus refuses', async () => {
    const system = scratchFile('s.json', JSON.stringify({ ...EQUALS, tasks: [{ name: 'one', entry: 'START' }] }));
    const send = { op: 'SF$SEND', semaphore: 's', units: 1, by: 'interrupt' };
    const lines = [
      { system: EQUALS, steps: [] },
      { system: { tasks: EQUALS.tasks, semaphores: [{ name: 's' }] }, steps: [send] },
    ];
    const outcomes = [
      await replay(turns('a'), '--target', 'nucleus'),
      await termes([
        'build',
        system,
        scratchFile('a.asm', ' CSEG\n PUBLIC START\nSTART: JMP START\n END\n'),
        '-o',
        join(scratchFolder(), 'a.hex'),
      ]),
    ];
    for (const line of lines) outcomes.push(await termes(['serve', '--target', 'nucleus'], JSON.stringify(line)));
    for (const { status, stderr } of outcomes)
      expect([status, stderr]).toEqual([2, expect.stringMatching(/the nucleus (keeps|cannot)/)]);
  });
});
