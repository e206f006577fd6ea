import { describe, expect, it } from 'vitest';
import { parseSystem } from '../../../harness/formats/index.js';
import {
  ask,
  design,
  exploreDesign,
  give,
  kindsIn,
  poll,
  resume,
  showsAgain,
  sleep,
  suspend,
  take,
} from './test-support.js';

const again = { label: 'again', on: { timeout: 'again', unavailable: 'again' } };
const bystanders = { lamp: [sleep(1)], idler: null };

describe('a task that stays suspended', () => {
  it.each([
    ['has finished if nobody has a resume for it', [], design({}, { a: [suspend('a')], b: null })],
    ['has finished even if that leaves nobody', [], design({}, { a: [suspend('a')] })],
    [
      'has finished if another stops it while it waits',
      [],
      design({ s: 0 }, { a: [take('s')], b: [suspend('a'), suspend('b')] }),
    ],
    [
      'is deadlocked if its resume came too early',
      ['deadlock'],
      design({}, { a: [suspend('a')], b: [resume('a'), suspend('b')], ...bystanders }),
    ],
    ['is sound if the resume keeps coming', [], design({}, { a: [suspend('a')], b: [sleep(1), resume('a')] })],
    ['is sound if another keeps pausing it', [], design({}, { a: [sleep(1)], b: [suspend('a'), resume('a')] })],
    ['may, at a mark', [], design({}, { a: [suspend('a', { progress: false })], b: [resume('a'), suspend('b')] })],
    [
      'starves if timing can keep the resume from it',
      ['starvation'],
      design(
        { s: 1 },
        {
          a: [suspend('a')],
          b: [poll('s', { ...again, progress: false }), resume('a'), give('s')],
          c: [take('s'), give('s')],
        },
      ),
    ],
  ])('%s', async (_, kinds, written) => expect(await kindsIn(written)).toEqual(kinds));
});

describe('a call that fails for ever', () => {
  const holder = [take('s'), give('s')];
  const behindIdlers = (ticks) =>
    design({ s: 1 }, { a: [ask('s', { ...again, ticks }), give('s')], y: null, z: null, b: holder });
  const onX = (op) => ({ op: `IT$${op}`, exchange: 'x' });
  it.each([
    ['is a timer if it never succeeds', [], design({ s: 0 }, { a: [ask('s')], ...bystanders })],
    [
      'is no fault of a poller that is fed',
      [],
      design({ s: 0, t: 0 }, { a: [poll('s', again), give('t')], b: [give('s'), take('t')] }),
    ],
    [
      'is a fault of a poller that can always just miss',
      ['livelock'],
      design({ s: 1 }, { a: [poll('s', again), give('s')], b: holder }),
    ],
    [
      'is a fault once the unit is gone for good',
      ['livelock'],
      design({ s: 1 }, { a: [ask('s', again), give('s')], b: [take('s'), suspend('b')], ...bystanders }),
    ],
    [
      'is a fault if the holder outsleeps the limit',
      ['livelock'],
      design({ s: 1 }, { a: [ask('s', again), give('s')], b: [take('s'), sleep(3), give('s')] }),
    ],
    [
      'is unfair if the holder is only slow',
      [],
      design(
        { s: 1 },
        { a: [ask('s', again), give('s')], b: [ask('s', again), { op: 'TS$TOKEN' }, give('s')], ...bystanders },
      ),
    ],
    ['is a fault if the limit ends before the turn of the holder', ['livelock'], behindIdlers(2)],
    ['is unfair if the limit leaves the holder its turn', [], behindIdlers(3)],
    [
      'is a fault if the holder waits for a signal',
      ['livelock'],
      design(
        { s: 1 },
        {
          a: [ask('s', again), give('s')],
          b: [onX('CNIW'), onX('ENAB'), take('s'), onX('TSIW'), onX('ACKN'), give('s')],
        },
        { exchanges: [{ name: 'x', size: 1, low: 1, high: 1 }] },
      ),
    ],
    ['may, at a mark', [], design({ s: 1 }, { a: [poll('s', { ...again, progress: false }), give('s')], b: holder })],
    [
      'is no resume of a task that is awake',
      [],
      design({}, { a: [suspend('a'), sleep(1, { label: 'on', goto: 'on' })], b: [resume('a')] }),
    ],
    [
      'is such a resume if the program insists',
      ['livelock'],
      design(
        {},
        {
          a: [suspend('a'), sleep(1, { label: 'on', goto: 'on' })],
          b: [resume('a', { label: 'again', on: { state: 'again' } }), sleep(1)],
        },
      ),
    ],
  ])('%s', async (_, kinds, written) => expect(await kindsIn(written)).toEqual(kinds));

  it('is not called sound by a search that was cut short', async () => {
    const { properties } = await exploreDesign(design({ s: 1 }, { a: [poll('s', again), give('s')], b: holder }), 4);
    expect(new Set(properties.map(({ verdict }) => verdict))).toEqual(new Set(['unsettled']));
  });
});

describe('beside a bystander that counts without end', () => {
  const beside = async (programs) =>
    (await exploreDesign(design({ s: 0, log: 0 }, { ...programs, counter: [give('log')] }), 300)).findings;

  it('a deadlock is found though the search is cut short', async () => {
    const findings = await beside({ a: [suspend('a'), give('s')], b: [resume('a'), take('s')] });
    expect(findings).toMatchObject([{ message: 'a is suspended for ever; b waits on s for ever' }]);
  });

  it('none is made up', async () => {
    expect(
      await beside({ a: [take('s'), take('log')], b: [take('log'), give('s')], setup: [suspend('setup')] }),
    ).toEqual([]);
  });
});

describe('a progress mark', () => {
  const polling = (first, last) =>
    design(
      { s: 1 },
      {
        a: [poll('s', { on: { unavailable: 'rest' }, ...first }), give('s'), sleep(1, { label: 'rest', ...last })],
        b: [take('s'), give('s')],
      },
    );
  it.each([
    ['takes the place of the default', [], polling({}, { progress: true })],
    ['must be passed', ['livelock'], polling({ progress: true }, {})],
    [
      'makes a fault of a call that never succeeds',
      ['livelock'],
      design({ s: 0 }, { a: [ask('s', { progress: true })] }),
    ],
    [
      'lets a server wait for ever',
      [],
      design({ s: 0 }, { a: [take('s', { progress: false })], b: [give('s'), suspend('b')] }),
    ],
  ])('%s', async (_, kinds, written) => expect(await kindsIn(written)).toEqual(kinds));
});

describe('a saved fault', () => {
  const written = design({ s: 1 }, { a: [poll('s', again), give('s')], b: [take('s'), give('s')] });
  const edited = async (change, subject = written) => {
    const { findings } = await exploreDesign(subject);
    const edit = (text) => JSON.stringify(((file) => change(file) && file)(JSON.parse(text)));
    return showsAgain(findings[0], parseSystem(subject).design, edit);
  };
  const dropLast = ({ steps, trace }) => steps.pop() && trace.pop();

  it.each([
    ['whose loop does not close', dropLast, 'no fair loop'],
    [
      'whose program is another',
      ({ system }) => Object.assign(system.tasks[1].program[0], { units: 2 }),
      'do not lead',
    ],
    [
      'that has been marked as allowed',
      ({ system }) => Object.assign(system.tasks[0].program[0], { progress: false }),
      'no fair loop',
    ],
  ])('%s does not show', async (_, change, reason) => {
    expect(await edited(change)).toEqual({ reason: expect.stringContaining(reason) });
  });

  it('that stops short of its deadlock does not show', async () => {
    const crossed = design(
      { s: 1, t: 1 },
      { a: [take('s'), take('t'), give('t'), give('s')], b: [take('t'), take('s'), give('s'), give('t')] },
    );
    const toOneStep = (file) => Object.assign(file, { steps: file.steps.slice(0, 1), trace: undefined });
    expect(await edited(toOneStep, crossed)).toEqual({ reason: 'the last state does not have it' });
  });
});
