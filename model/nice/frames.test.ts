import { expect, test } from 'vitest';
import { crc16, decode, encode, isWhole, KIND, MAX_LENGTH } from './frames.js';

const frame = { to: 1, from: 2, kind: KIND.message, number: 3, expected: 0, code: 4, text: [5, 6] };

test("the CRC has the check value of CCITT's polynomial", () => {
  expect(crc16([...Buffer.from('123456789')])).toBe(0x29b1);
});

test('a frame reads back as it was written', () => {
  expect(encode(frame).slice(0, -2)).toEqual([1, 2, 0, 3, 0, 4, 2, 5, 6]);
  expect(decode(encode(frame))).toEqual(frame);
});

test('no start of a frame is whole, nor a frame with a flipped bit or too long a text', () => {
  const bytes = encode(frame);
  const starts = bytes.map((_, length) => bytes.slice(0, length));
  const flipped = Array.from({ length: 8 * bytes.length }, (_, bit) =>
    bytes.map((byte, at) => (at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)),
  );
  const long = encode({ ...frame, text: new Array(MAX_LENGTH + 1).fill(0) });
  expect([bytes, ...starts, ...flipped, long].filter(isWhole)).toEqual([bytes]);
});
