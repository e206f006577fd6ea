import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readObjects } from '../../../impl/monitor/objects.js';
import { readTask, readTaskDetails } from '../../../impl/monitor/tasks.js';
import { Run } from '../run/run.js';
import { agentsImage, perform, plugIn, scripts } from './test-support.js';

/** Enough for the longest script, and for its short limits to run out. */
const TICKS = 17;
const IMAGE = agentsImage();

const readings = fc.array(
  fc.record({
    what: fc.constantFrom('status', 'memory', 'task', 'registers'),
    address: fc.oneof(fc.nat(0xffff), fc.integer({ min: 0xee00, max: 0xffff })),
    pauseMs: fc.double({ min: 0, max: 1, noNaN: true }),
  }),
  { minLength: 1, maxLength: 12 },
);

function read(target, { what, address, pauseMs }) {
  const tasks = target.symbols.all('task');
  target.cable.wait(pauseMs);
  if (what === 'status') target.client.status();
  else if (what === 'memory') target.client.read(address, 1);
  else (what === 'task' ? readTask : readTaskDetails)(target, tasks[address % tasks.length]);
}

/** Plays a script twice: with no cable, and under readings that never let up. */
function readingChangesNothing(image, seen = { results: 0, underLock: 0 }) {
  return fc.property(scripts, readings, (script, wanted) => {
    const alone = new Run(image);
    const expected = perform(alone, image, script);
    const target = plugIn(image);
    const { run } = target;
    const results = perform(run, image, script);
    const send = target.cable.onByte;
    target.cable.onByte = (byte) => {
      // Deeper than from a task, with a task running: in a call or a tick.
      if (byte === 0xfe && run.cpu.sp < 0xfff6 && run.cpu.memory[target.symbols.layout.RUNNING]) seen.underLock += 1;
      send(byte);
    };
    for (let index = 0; run.ticks < TICKS && !run.ended; index++) read(target, wanted[index % wanted.length]);
    const ticks = run.ticks + 1;
    for (const each of [alone, run]) each.runTicks(ticks);

    expect(run.ended).toBe(false);
    expect(results, 'results').toEqual(expected);
    expect(run.state()).toEqual(alone.state());
    seen.results += results.length;
  });
}

test("reading changes no call's result", () => {
  const seen = { results: 0, underLock: 0 };
  fc.assert(readingChangesNothing(IMAGE, seen), { seed: 1, numRuns: 12 });
  expect(seen.results).toBeGreaterThan(300);
  expect(seen.underLock).toBeGreaterThan(20);
});

test('a monitor whose task took a turn for each reading would be noticed', () => {
  const wake = 'LXI H,TS$RESM | SHLD ORDER_CALL | LXI H,MON_TASK | SHLD ORDER_TASK | LXI B,MON_ORDERS | CALL IT$SIGN';
  const image = agentsImage(['commands.asm', '\nREAD:', `|READ: ${wake}`]);
  const outcome = fc.check(readingChangesNothing(image), { seed: 1, numRuns: 12, endOnFailure: true });
  expect(String(outcome.errorInstance)).toMatch(/results: expected/);
});

function showsTheModelsState(image, seen = new Set()) {
  return fc.property(scripts, (script) => {
    const target = plugIn(image);
    perform(target.run, image, script);
    target.run.runTicks(TICKS);
    const { tasks, semaphores, mailboxes, exchanges } = target.run.state();
    const shown = target.symbols.all('task').map((task) => readTask(target, task));
    const objects = readObjects(target).filter(({ kind }) => kind !== 'segment');

    expect(shown, 'tasks').toMatchObject(tasks.map(({ result, ...task }) => task));
    expect(objects).toMatchObject([...semaphores, ...mailboxes, ...exchanges.map(({ line, ...rest }) => rest)]);
    for (const { wait } of tasks) seen.add(wait?.kind);
  });
}

test('what it shows of tasks and objects is the state of the model', () => {
  const seen = new Set();
  fc.assert(showsTheModelsState(IMAGE, seen), { seed: 1, numRuns: 15 });
  expect(seen).toEqual(new Set([undefined, 'sleep', 'semaphore', 'mailbox', 'connection', 'position']));
});

test('a monitor that mixed up the fields of a task would be noticed', () => {
  const image = agentsImage(['commands.asm', 'DEADLINE_LO, DEADLINE_HI', 'DEADLINE_HI, DEADLINE_LO']);
  const outcome = fc.check(showsTheModelsState(image), { seed: 1, numRuns: 15, endOnFailure: true });
  expect(String(outcome.errorInstance)).toMatch(/tasks: expected/);
});
