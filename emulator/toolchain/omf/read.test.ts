import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contentOf, moduleOf, refusal } from '../assembler/test-support.js';
import { lineAt } from '../linker/image.js';
import { link } from '../linker/link.js';
import { readObjectFile } from './read.js';
import { RECORD } from './records.js';

/** A type, then the body. */
type Fields = number[];

const RELAY = readFileSync(new URL('../../../examples/relay/relay.obj', import.meta.url));
const name = (text: string) => [text.length, ...Buffer.from(text)];
const word = (value: number) => [value & 0xff, value >> 8];
const END_MODULE = [RECORD.moduleEnd, 0, 0, 0, 0];

function fileOf(records: Fields[]): Uint8Array {
  return Uint8Array.from(
    [...records, [RECORD.fileEnd]].flatMap(([type, ...body]) => {
      const bytes = [type, ...word(body.length + 1), ...body];
      return [...bytes, -bytes.reduce((sum, byte) => sum + byte)];
    }),
  );
}

/** Uses each kind of fix-up, and shares a common block with HELPER. */
const MAIN: Fields[] = [
  [RECORD.header, ...name('MAIN'), 0, 0, 1, ...word(10), 3, 2, ...word(1), 2, 6, ...word(2), 3],
  [RECORD.commons, 6, ...name('BLOCK')],
  [RECORD.externals, ...name('UNUSED'), 0, ...name('HELPER'), 0],
  [RECORD.content, 1, ...word(0), ...word(2), ...word(1), 5, 1, ...word(1), ...word(0)],
  [RECORD.relocation, 3, ...word(0)],
  [RECORD.externalFixups, 3, ...word(1), ...word(2)],
  [RECORD.segmentFixups, 2, 1, ...word(4)],
  [RECORD.segmentFixups, 2, 2, ...word(5)],
  [RECORD.segmentFixups, 6, 3, ...word(6)],
  [RECORD.segmentFixups, 4, 3, ...word(8)],
  [RECORD.ancestor, ...name('PART')],
  [RECORD.lines, 1, ...word(0), ...word(7), ...word(4), ...word(8)],
  [RECORD.locals, 2, ...word(0), ...name('V'), 0],
  [RECORD.moduleEnd, 1, 1, ...word(2)],
];

const LIBRARY: Fields[] = [
  [RECORD.libraryHeader, ...word(2), ...word(0), ...word(0)],
  ...['UNUSED', 'HELPER'].flatMap((symbol) => [
    [RECORD.header, ...name(symbol), 0, 0, 1, ...word(2), 3, 9, ...word(5), 3],
    [RECORD.commons, 9, ...name('BLOCK')],
    [RECORD.publics, 1, ...word(0), ...name(symbol), 0],
    [RECORD.content, 1, ...word(0), ...word(0)],
    [RECORD.segmentFixups, 9, 3, ...word(0)],
    END_MODULE,
  ]),
  [RECORD.libraryNames],
  [RECORD.libraryLocations],
  [RECORD.libraryDictionary],
];

test("reads an object of Intel's compiler, also with padding", () => {
  const { isLibrary, modules } = readObjectFile(Buffer.concat([RELAY, Buffer.alloc(58, 0x1a)]), 'relay.obj');
  expect([isLibrary, modules.length, modules[0].name, modules[0].shortNames]).toEqual([false, 1, 'RELAY', false]);
  expect(modules[0].publics).toMatchObject([
    { name: 'WORKER', segment: 'code', offset: 0x13 },
    { name: 'BOSS', segment: 'code', offset: 0x8c },
  ]);
  expect(modules[0].externals).toHaveLength(14);
});

test('links an object with what it needs of a library', () => {
  const library = readObjectFile(fileOf(LIBRARY), 'a.lib');
  const { modules } = readObjectFile(fileOf(MAIN), 'a.obj');
  const image = link(modules, { libraries: library.modules, codeStart: 0x100, dataStart: 0x8001 });
  expect(library.isLibrary).toBe(true);
  expect(image.modules.map(({ file }) => file)).toEqual(['a.obj', 'a.lib(HELPER)']);
  expect(contentOf(image)).toEqual({ 256: ['0201', '0b01', '05', '82', '0281', '0681', '0181'].join('') });
  expect(image.start).toBe(0x102);
  expect(lineAt(image.lines, 0x109)).toMatchObject({ address: 0x104, source: { file: 'a.obj(PART)', line: 8 } });
});

test.each<[string, Uint8Array]>([
  ['at byte 0, there is no header', Buffer.from('NOP')],
  ['at byte 0, there is no header', new Uint8Array()],
  ["at byte 28, a record's checksum is wrong", RELAY.map((byte, at) => (at === 35 ? byte ^ 1 : byte))],
  ['the file stops in the middle of a record', RELAY.subarray(0, 500)],
  ['the file stops without an end record', RELAY.subarray(0, -4)],
  ['type 0EH has no place here', fileOf(MAIN.slice(0, -1))],
  ['a fix-up comes before any bytes', fileOf(MAIN.toSpliced(3, 1))],
  ['an external that was not declared', fileOf(MAIN.toSpliced(2, 1))],
  ['there is no segment 6', fileOf(MAIN.toSpliced(1, 1))],
  ['a fix-up misses its bytes', fileOf(MAIN.with(4, [RECORD.relocation, 3, ...word(9)]))],
  ['beyond the end of the code segment', fileOf(MAIN.with(3, [RECORD.content, 1, ...word(10), 0]))],
  ['too short for its fields', fileOf(MAIN.with(4, [RECORD.relocation, 3, 0]))],
])('refuses: %s', (reason, bytes) => expect(() => readObjectFile(bytes, 'a.obj')).toThrow(reason));

test('any change to a byte of a real object is noticed', () => {
  for (let at = 0; at < RELAY.length; at++) {
    const damaged = RELAY.map((byte, index) => (index === at ? byte ^ 0x10 : byte));
    expect(refusal(() => readObjectFile(damaged, 'a.obj'))?.message).toMatch(/^a\.obj: at byte \d+, /);
  }
});

test('damage behind a right checksum gives a program or an error with its place', () => {
  const edit = fc.record({
    record: fc.nat(),
    at: fc.nat(),
    drop: fc.nat(2),
    insert: fc.array(fc.oneof(fc.nat(6), fc.nat(255)), { maxLength: 2 }),
  });
  const helper = moduleOf('PUBLIC HELPER|HELPER EQU 1');
  const outcomes = new Set<boolean>();
  const property = fc.property(fc.constantFrom(MAIN, LIBRARY), fc.array(edit, { maxLength: 3 }), (sound, edits) => {
    const records = sound.map((fields) => [...fields]);
    for (const { record, at, drop, insert } of edits) {
      const fields = records[record % records.length];
      fields.splice(at % (fields.length || 1), drop, ...insert);
    }
    const error = refusal(() => {
      const { modules } = readObjectFile(fileOf(records), 'a.obj');
      refusal(() => link(modules, { libraries: [helper], dataStart: 0xfe00 }));
    });
    if (error) expect(error.message).toMatch(/^a\.obj: at byte \d+, .+\n.+$/);
    outcomes.add(error === undefined);
  });
  fc.assert(property, { seed: 8085, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) });
  expect(outcomes.size).toBe(2);
});
