import fc from 'fast-check';
import MemoryMap from 'nrf-intel-hex';
import { expect, test } from 'vitest';
import { contentOf, refusal } from '../assembler/test-support.js';
import { mergeRanges } from '../linker/module.js';
import { withWarnings } from '../text/warnings.js';
import { formatHex, parseHex } from './hex.js';

const SOUND = ':03010000C3000138\n:01FFFF00768B\n:00000001FF\n';

test('writes plain 8-bit records', () => {
  const image = parseHex(SOUND, 'a.hex');
  expect(contentOf(image)).toEqual({ 256: 'c30001', 65535: '76' });
  expect(formatHex(image)).toBe(SOUND);
});

test('agrees with another implementation, in both directions', () => {
  const block = fc.tuple(fc.nat(0xffff - 40), fc.uint8Array({ minLength: 1, maxLength: 40 }));
  const property = fc.property(fc.array(block, { minLength: 1, maxLength: 4 }), (blocks) => {
    const memory = new Uint8Array(0x10000).fill(0xff);
    for (const [start, bytes] of blocks) memory.set(bytes, start);
    const image = {
      memory,
      ranges: mergeRanges(blocks.map(([start, { length }]) => ({ start, end: start + length }))),
    };
    const theirs = MemoryMap.fromHex(formatHex(image));
    expect(Object.fromEntries([...theirs].map(([at, bytes]) => [at, Buffer.from(bytes).toString('hex')]))).toEqual(
      contentOf(image),
    );
    expect(contentOf(parseHex(theirs.asHexString(32), 'a.hex'))).toEqual(contentOf(image));
  });
  fc.assert(property, { seed: 8085, numRuns: 50 });
});

test.each([
  ['lower case', SOUND.toLowerCase()],
  ['blanks and blank lines', `\n${SOUND.replaceAll('\n', ' \r\n\r\n\t')}`],
  ['text after the end', `${SOUND}made by hand\x1a\x1a`],
  ["CP/M's end record", SOUND.replace(':00000001FF', ':0000000000')],
  ["Intel's end record, with a start address", SOUND.replace(':00000001FF', ':00010001FE')],
  ['a record given twice', SOUND.slice(0, 18) + SOUND],
  ["CP/M's end record, with a start address", SOUND.replace(':00000001FF', ':00010000FF')],
  ['an empty record on the way', `:00010000FF\n${SOUND}`],
  ['comments', `; one\n# two\n${SOUND.replace('\n', ' ; three\n')}`],
  ["a tape's leader and padding", `\0\0\0${SOUND.replaceAll('\n', '\r\n\0\x7f')}`],
  ['a segment base', ':020000020010EC\n:03000000C3000139\n:01FEFF00768C\n:00000001FF'],
])('takes %s', (_, text) => expect(read(text)).toEqual({ content: { 256: 'c30001', 65535: '76' }, warned: [] }));

function read(text: string) {
  const { result, warnings } = withWarnings(() => parseHex(text, 'a.hex'));
  return { content: contentOf(result), warned: warnings.map(({ line, reason }) => `${line}: ${reason}`) };
}

test.each([
  [`${SOUND}:0100000000FF\n:00000001FF`, { 0: '00' }, /^4: .*loaded too/],
  [`${SOUND}:0100000000FF\n:0101000000FE\n:00000001FF`, {}, /^4: .*left out.*line 5 the byte at 0100H/],
  [`${SOUND}:0100000000FF`, {}, /^4: .*left out/],
  [`${SOUND}\x1a\x1a:0100000000FF\n:00000001FF`, {}, /^4: .*\^Z.*left out/],
  [`Board 2\n${SOUND}`, {}, /^1: .*no record/],
])('warns of %j', (text, more, warning) => {
  expect(read(text)).toEqual({
    content: { 256: 'c30001', 65535: '76', ...more },
    warned: [expect.stringMatching(warning)],
  });
});

test.each([
  ['', 'a.hex:1: the file is empty'],
  ['; note\n MVI A,1', 'a.hex:2: the file holds no data records'],
  [SOUND.slice(0, 32), 'a.hex:2: the file stops without an end record'],
  [SOUND.replace('768B', '778B'), 'a.hex:2: the checksum is wrong'],
  [SOUND.replace('C3', 'G3'), 'a.hex:1: character 10 of the record is not a hexadecimal digit'],
  [SOUND.replace('C3', ''), 'a.hex:1: the record has 14 digits where it should have 16'],
  [SOUND.slice(1), 'a.hex:1: a record must start with a colon'],
  [`:0101000000FE\n${SOUND}`, 'a.hex:2: the byte at 0100H is given twice'],
  [':02FFFF00000000', 'a.hex:1: the record reaches outside the 64 KB'],
  [`:020000040001F9\n${SOUND}`, 'a.hex:2: the record reaches outside the 64 KB'],
  [':00000006FA', 'a.hex:1: there is no record type 06'],
])('refuses %j', (text, message) => expect(() => parseHex(text, 'a.hex')).toThrow(message));

test('any text gives an image or an error with its line', () => {
  // With a right length and checksum, so that the checks behind them are reached.
  const record = fc.tuple(fc.nat(0xffff), fc.nat(6), fc.uint8Array({ maxLength: 5 })).map(([address, type, data]) => {
    const bytes = [data.length, address >> 8, address & 0xff, type, ...data];
    return `:${Buffer.from([...bytes, -bytes.reduce((sum, byte) => sum + byte)]).toString('hex')}`;
  });
  const cut = fc.tuple(record, fc.nat(12), fc.string({ unit: 'binary', maxLength: 2 }));
  const line = fc.oneof(
    record,
    record,
    cut.map(([text, at, junk]) => text.slice(0, at) + junk + text.slice(at + 1)),
  );
  const outcomes = new Set<boolean>();
  const property = fc.property(fc.array(line, { maxLength: 5 }), (lines) => {
    const error = refusal(() => read(lines.join('\n')));
    if (error) expect(error.message).toMatch(/^a\.hex:[1-9]\d*: .+\n.+$/);
    outcomes.add(error === undefined);
  });
  fc.assert(property, { seed: 8085, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
  expect(outcomes.size).toBe(2);
});
