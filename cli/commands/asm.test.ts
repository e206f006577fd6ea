import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder, termes } from '../test-support.js';

function sourceFile(content: string | Buffer) {
  const folder = scratchFolder();
  const file = join(folder, 'a.asm');
  writeFileSync(file, content);
  return { folder, file, hex: join(folder, 'a.hex') };
}

test('assembles a source as Windows saves it, with an include from another folder', async () => {
  const source = '\ufeff$include(n.inc)\r\n\tcseg\r\ngo:\tlxi h,v ; ő\r\n\tdseg\r\nv:\tds n\r\n\tend go\r\n\x1a';
  const { folder, file, hex } = sourceFile(Buffer.from(source, 'utf16le'));
  mkdirSync(join(folder, 'inc'));
  writeFileSync(join(folder, 'inc/n.inc'), 'N EQU 0x1F');
  const args = ['asm', file, '-o', hex, '-I', join(folder, 'inc'), '--code', '100H', '--data', '0x8000'];
  expect((await termes(args)).stdout).toContain('3 bytes at 0100H-0102H; 3 symbols');
  expect(readFileSync(hex, 'utf8')).toBe(':030100002100805B\n:00000001FF\n');
  expect(readFileSync(join(folder, 'a.sym'), 'utf8')).toBe('0100 A.GO\n8000 A.V\n');
  expect(JSON.parse((await termes([...args, '--json'])).stdout)).toMatchObject({
    ok: true,
    start: 0x100,
    symbols: { N: 31, GO: 0x100, V: 0x8000 },
    lines: [{ address: 0x100, size: 3, kind: 'code', source: { file, line: 3 } }],
  });
});

test.each([
  ['NOP\nJMP THERE', 'a.asm:2: THERE is not defined\n'],
  ['EXTRN X\nJMP X', 'a.asm:2: X is external, and asm takes one source\n'],
])('a bad source gives status 2 and no file', async (source, message) => {
  const { folder, file, hex } = sourceFile(source);
  const { status, stderr } = await termes(['asm', file, '-o', hex]);
  expect([status, readdirSync(folder)]).toEqual([2, ['a.asm']]);
  expect(stderr).toContain(message);
});

test('overwrites neither a source nor a folder', async () => {
  const { folder, file } = sourceFile('NOP');
  expect((await termes(['asm', file, '-o', join(folder, 'n.inc')])).stderr).toContain('is the name of a source');
  const oddlyNamed = scratchFile('a.src', 'NOP');
  expect((await termes(['asm', oddlyNamed, '-o', oddlyNamed])).stderr).toContain('is an input');
  expect((await termes(['asm', file, '-o', folder])).stderr).toContain('is not a regular file');
  expect([readFileSync(file, 'utf8'), readdirSync(folder)]).toEqual(['NOP', ['a.asm']]);
});

test('lists each line with its address and bytes, and the symbols', async () => {
  const { folder, file, hex } = sourceFile(
    'TWO MACRO\n DB N\n ENDM\n CSEG\nK EQU 7\nGO: JMP GO\n TWO\n DB "Hello"\nV: DS 1',
  );
  const listing = join(folder, 'a.lst');
  await termes(['asm', file, '-o', hex, '--code', '100H', '-D', 'n=$1F', '--listing', listing]);
  expect(readFileSync(listing, 'utf8').split('\n').slice(7)).toEqual([
    '0007 =               5  K EQU 7',
    '0100 C3 00 01        6  GO: JMP GO',
    '0103                 7   TWO',
    '0103 1F              +   DB N',
    '0104 48 65 6C 6C     8   DB "Hello"',
    '0108 6F',
    '0109                 9  V: DS 1',
    '',
    ...['Symbols of A', '0100  GO', '0007  K', '001F  N', '0109  V', ''],
  ]);
  for (const taken of [file, hex]) {
    expect((await termes(['asm', file, '-o', hex, '-D', 'N', '--listing', taken])).stderr).toContain('Give --listing');
  }
});

test.each([
  ['NOP\nMOV A,5', 'a.asm:2: warning: MOV takes the number 5 as the register L\nDid you mean MVI'],
  [' \n', 'a.asm: warning: the source is empty'],
  ['; to do', 'a.asm: warning: the source makes no bytes'],
])('warns of %j on standard error and in JSON', async (source, message) => {
  const { file, hex } = sourceFile(source);
  const { status, stdout, stderr } = await termes(['asm', file, '-o', hex, '--json']);
  expect(stderr).toContain(message);
  expect([status, JSON.parse(stdout).warnings]).toMatchObject([0, [{ file }]]);
});

test('build warns and lists too, and has nothing to say of our own sources', async () => {
  const { folder, file, hex } = sourceFile(' CSEG\nSLIP: CMP 0');
  const listing = join(folder, 'a.lst');
  const hello = readdirSync('examples/hello').filter((name) => /^(?!system).*\.asm$/.test(name));
  const sources = ['system.asm', ...hello].map((name) => join('examples/hello', name));
  const { stdout, stderr } = await termes([
    'build',
    ...sources,
    file,
    '-o',
    hex,
    '--listing',
    listing,
    '--monitor',
    '--json',
  ]);
  expect(stderr.match(/warning: \w+/g)).toEqual(['warning: CMP']);
  expect(JSON.parse(stdout).warnings).toMatchObject([{ file, line: 2, remedy: expect.stringContaining('CPI') }]);
  expect(readFileSync(listing, 'utf8')).toMatch(/^[\dA-F]{4} B8 +2 {2}SLIP: CMP 0$/m);
});
