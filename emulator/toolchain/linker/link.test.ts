import { expect, test } from 'vitest';
import { contentOf, moduleOf, refusal } from '../assembler/test-support.js';
import { type LinkOptions, link } from './link.js';
import { formatMap, formatSymbols } from './map.js';

function modulesOf(...sources: string[]) {
  return sources.map((source, index) => moduleOf(source, `m${index}.asm`));
}

function messageOf(sources: string[], options?: LinkOptions) {
  return refusal(() => link(modulesOf(...sources), options))?.message;
}

test('places code, data and the stack, and fills in every kind of reference', () => {
  const modules = modulesOf(
    'EXTRN FAR,VAR|STKLN 4|CSEG|GO: LXI SP,STACK|CALL FAR+1|MVI A,HIGH(VAR+1)|MVI A,LOW VAR+2|DW MEMORY|DSEG|DS 0FFH|END GO',
    'PUBLIC FAR,VAR|STKLN 2|CSEG|FAR: JMP FAR|DSEG|VAR: DS 2',
  );
  const image = link(modules, { codeStart: 0x100, dataStart: 0x8000 });
  expect(contentOf(image)).toEqual({ 256: '310781cd0d013e813e010781c30c01' });
  expect(Object.fromEntries(image.symbols)).toEqual({ FAR: 0x10c, VAR: 0x80ff });
  expect(image).toMatchObject({ start: 0x100, codeEnd: 0x10f, dataEnd: 0x8107 });
  expect(contentOf(link(modules, { codeStart: 0x100, dataStart: 0x8000 }))).toEqual(contentOf(image));
});

test('goes around absolute bytes and room, and aligns', () => {
  const sources = [
    'JMP 0|ORG 5|DS 3',
    'CSEG|DS 2',
    'CSEG|DS 1',
    'CSEG INPAGE|DS 247',
    'CSEG INPAGE|DS 2',
    'CSEG PAGE|DS 1',
  ];
  expect(link(modulesOf(...sources)).modules.map(({ code }) => code.start)).toEqual([0, 3, 8, 9, 0x100, 0x200]);
});

test('takes from a library only what is needed, directly or not', () => {
  const [main, ...libraries] = modulesOf(
    'PUBLIC OWN|EXTRN FIRST,UNUSED|CSEG|OWN: CALL FIRST',
    'PUBLIC SECOND|CSEG|SECOND: RET',
    'PUBLIC UNUSED|CSEG|UNUSED: RET',
    'PUBLIC FIRST|EXTRN SECOND,OWN|CSEG|FIRST: DW SECOND,OWN',
    'PUBLIC OWN|CSEG|OWN: RET',
    'PUBLIC FIRST|CSEG|FIRST: RET',
  );
  expect(link([main], { libraries }).modules.map(({ name }) => name)).toEqual(['M0', 'M1', 'M3']);
});

test("completes a name that Intel's assembler cut short, if only one fits", () => {
  const [user, one, two] = modulesOf(
    'EXTRN TSTOKE|DW TSTOKE',
    'PUBLIC TSTOKEN|TSTOKEN EQU 7',
    'PUBLIC TSTOKES|TSTOKES EQU 8',
  );
  const short = { ...user, shortNames: true };
  expect(contentOf(link([short, one]))).toEqual({ 0: '0700' });
  expect(refusal(() => link([short, one, two]))?.reason).toContain('could be TSTOKEN or TSTOKES');
  expect(refusal(() => link([user, one]))?.remedy).toContain('Did you mean TSTOKEN?');
});

test('names what keeps modules from being a program', () => {
  expect(messageOf(['EXTRN X|NOP|JMP X'])).toMatch(/^m0.asm:3: X is not defined in any module/);
  expect(messageOf(['EXTRN @P0029|CALL @P0029'])).toContain('PLM80.LIB');
  expect(messageOf(['PUBLIC X|X EQU 1', 'PUBLIC X||X EQU 1'])).toMatch(
    /^m1.asm:3: X is defined twice: here and at m0.asm:2/,
  );
  expect(messageOf(['DW 1,2', 'ORG 3|NOP'])).toMatch(/^m1.asm: its bytes at 0003H overlap those of m0.asm/);
  expect(messageOf(['ORG 3|NOP', 'DW 1,2'])).toMatch(/^m1.asm: its bytes at 0003H overlap those of m0.asm/);
  expect(messageOf(['CSEG INPAGE|DS 257'])).toContain('does not fit in a page');
  expect(messageOf(['CSEG|DS 2', 'CSEG|DS 8'], { codeLimit: 10 })).toBeUndefined();
  expect(messageOf(['CSEG|DS 2', 'CSEG|DS 9'], { codeLimit: 10 })).toMatch(
    /^m1.asm: the code does not fit in EPROM: it needs 11 bytes and there are 10/,
  );
  expect(messageOf(['STKLN 2|DSEG|DS 7FFFH'], { dataStart: 0x8000 })).toContain('the data does not fit in RAM');
});

test('lists modules, symbols and lines', () => {
  const image = link(modulesOf('PUBLIC GO|N EQU 5|Q MACRO|LOCAL X|X: NOP|ENDM|CSEG|GO: Q|HERE: DB N'), {
    codeStart: 16,
  });
  expect(formatSymbols(image.modules)).toBe('0010 GO\n0011 M0.HERE\n');
  expect(formatMap(image)).toMatch(/M0 +0010-0011 +2 +m0.asm\n/);
  expect(formatMap(image)).toMatch(/0010 +1 +code +m0.asm:8 \(m0.asm:5\)\n +0011 +1 +data +m0.asm:9\n$/);
});
