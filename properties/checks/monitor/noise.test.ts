import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeRequest, ReplyFilter } from '../../../impl/monitor/protocol.js';
import { agentsImage, perform, plugIn } from './test-support.js';

const IMAGE = agentsImage();
const SCRATCH = IMAGE.description.symbols.SCRATCH;

const bytes = fc.oneof(fc.nat(0xff), fc.integer({ min: 0xf0, max: 0xff }));
const changes = fc
  .oneof(
    fc.record({ command: fc.constant('writeByte'), subject: fc.constant(SCRATCH), value: bytes }),
    fc.record({ command: fc.constant('writeWord'), subject: fc.constant(SCRATCH), value: fc.nat(0xffff) }),
    fc.record({ command: fc.constant('suspend'), subject: fc.integer({ min: 1, max: 5 }) }),
  )
  .map(encodeRequest);
const halfSent = fc.tuple(changes, fc.nat()).map(([sent, at]) => sent.slice(0, 1 + (at % (sent.length - 1))));
const damaged = fc
  .tuple(changes, fc.nat(), fc.integer({ min: 1, max: 0xff }))
  .map(([sent, at, flips]) => sent.with(at % sent.length, sent[at % sent.length] ^ flips));

/** Sends the bytes, and then one good request, once. Gives the target, which has answered it. */
function afterNoise(image, noise, overrun) {
  const target = plugIn(image);
  const { cable, run } = target;
  perform(run, image, []);
  target.client.status();
  const replies = [];
  const filter = new ReplyFilter(
    (reply) => replies.push(reply),
    () => expect.unreachable('a broken reply'),
  );
  cable.onByte = (byte) => filter.push(byte);
  for (const [index, byte] of noise.entries()) {
    run.board.serial.receive(byte);
    cable.wait(overrun && index % 3 === 0 ? 0.01 : 1);
  }
  cable.send(encodeRequest({ command: 'read', subject: 0x00f3 }));
  cable.wait(8);
  expect(replies.at(-1), 'the answer').toMatchObject({
    subject: 0x00f3,
    data: Buffer.from(image.memory.subarray(0xf3, 0xff)),
  });
  expect(run.ended).toBe(false);
  return target;
}

function neverWedged(image) {
  const noise = fc.array(fc.oneof(fc.array(bytes, { maxLength: 6 }), halfSent, damaged), {
    minLength: 1,
    maxLength: 5,
  });
  return fc.property(noise, fc.boolean(), (bursts, overrun) => void afterNoise(image, bursts.flat(), overrun));
}

function neverMisled(image) {
  return fc.property(fc.oneof(halfSent, damaged), (noise) => {
    const { run, symbols } = afterNoise(image, noise, false);
    expect(run.cpu.word(SCRATCH), 'memory').toBe(0);
    expect(run.cpu.memory[symbols.address('MONITOR.ORDER_TASK')], 'memory').toBe(0);
  });
}

test('after noise and half-sent commands, the next request is answered', () => {
  fc.assert(neverWedged(IMAGE), { seed: 1, numRuns: 60 });
});

test('a damaged or half-sent command changes nothing', () => {
  fc.assert(neverMisled(IMAGE), { seed: 1, numRuns: 60 });
});

test.each([
  ['waits for the rest of a command', neverWedged, '\nCOMMAND:', '|COMMAND: LHLD DUE | DCR L | RP', /the answer/],
  ['ignores the check bytes', neverMisled, 'RNZ                             ; damaged', '', /memory/],
])('a monitor that %s would be noticed', (_, property, old, replacement, complaint) => {
  const outcome = fc.check(property(agentsImage(['line.asm', old, replacement])), { seed: 1, endOnFailure: true });
  expect(String(outcome.errorInstance)).toMatch(complaint);
});
