import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lineAt } from '../linker/image.js';
import { link } from '../linker/link.js';
import { memoryReader } from '../text/files.js';
import { assemble } from './assemble.js';
import { bytesOf, contentOf, moduleOf, refusal } from './test-support.js';

const CASES = new URL('../../../../shared/data/asm80-cases.jsonl', import.meta.url);

test("gives the bytes of Intel's assembler on its recorded cases", ({ skip }) => {
  skip(!existsSync(CASES), 'the recorded cases are not on this machine');
  const cases = readFileSync(CASES, 'utf8').trim().split('\n');
  expect(cases.length).toBeGreaterThan(20);
  for (const { name, source, bytes, error } of cases.map((line) => JSON.parse(line))) {
    if (error) expect(refusal(() => moduleOf(source))?.position?.line, name).toBeGreaterThan(0);
    else expect(contentOf(link([moduleOf(source)])), name).toEqual(bytes);
  }
});

test('encodes each of the 246 documented opcodes', () => {
  const registers = [...'BCDEHLMA'];
  const unused = (opcode: number) => `DB ${opcode}`;
  // The opcode map, in the order of the data sheet. `n` is a byte and `nn` a word.
  const map = [
    `NOP;LXI B,nn;STAX B;INX B;INR B;DCR B;MVI B,n;RLC;${unused(0x08)};DAD B;LDAX B;DCX B;INR C;DCR C;MVI C,n;RRC`,
    `${unused(0x10)};LXI D,nn;STAX D;INX D;INR D;DCR D;MVI D,n;RAL;${unused(0x18)};DAD D;LDAX D;DCX D;INR E;DCR E;MVI E,n;RAR`,
    `RIM;LXI H,nn;SHLD nn;INX H;INR H;DCR H;MVI H,n;DAA;${unused(0x28)};DAD H;LHLD nn;DCX H;INR L;DCR L;MVI L,n;CMA`,
    `SIM;LXI SP,nn;STA nn;INX SP;INR M;DCR M;MVI M,n;STC;${unused(0x38)};DAD SP;LDA nn;DCX SP;INR A;DCR A;MVI A,n;CMC`,
    ...registers.flatMap((to) => registers.map((from) => (to + from === 'MM' ? 'HLT' : `MOV ${to},${from}`))),
    ...['ADD', 'ADC', 'SUB', 'SBB', 'ANA', 'XRA', 'ORA', 'CMP'].flatMap((op) => registers.map((r) => `${op} ${r}`)),
    `RNZ;POP B;JNZ nn;JMP nn;CNZ nn;PUSH B;ADI n;RST 0;RZ;RET;JZ nn;${unused(0xcb)};CZ nn;CALL nn;ACI n;RST 1`,
    `RNC;POP D;JNC nn;OUT n;CNC nn;PUSH D;SUI n;RST 2;RC;${unused(0xd9)};JC nn;IN n;CC nn;${unused(0xdd)};SBI n;RST 3`,
    `RPO;POP H;JPO nn;XTHL;CPO nn;PUSH H;ANI n;RST 4;RPE;PCHL;JPE nn;XCHG;CPE nn;${unused(0xed)};XRI n;RST 5`,
    `RP;POP PSW;JP nn;DI;CP nn;PUSH PSW;ORI n;RST 6;RM;SPHL;JM nn;EI;CM nn;${unused(0xfd)};CPI n;RST 7`,
  ].flatMap((row) => row.split(';'));
  expect(map.filter((text) => !text.startsWith('DB'))).toHaveLength(246);
  for (const [opcode, text] of map.entries()) {
    const operand = text.endsWith('nn') ? '3412' : text.endsWith('n') ? '56' : '';
    expect(bytesOf(`n EQU 56H|nn EQU 1234H|${text}`), text).toBe(opcode.toString(16).padStart(2, '0') + operand);
  }
});

describe('the dialect', () => {
  test.each([
    ['numbers', 'DB 31,31D,1FH,1fh,0x1F,0X1f,37Q,37O,11111B,1$1111B', '1f'.repeat(10)],
    ['a hexadecimal number that ends like a binary one', 'DB 1BH,0x1B,0x1D', '1b1b1d'],
    ['precedence', 'DW 1+2*3,(1+2)*3,-6/2,NOT 0 EQ 0,1 OR 2 AND 4,HIGH 1234H+1', '07000900fdff000001001300'],
    ['shifts past the word', 'DW 1 SHL 32,8000H SHR 33', '00000000'],
    ['unsigned comparisons', 'DB -1 GT 1,1 GE 1,2 LE 1,1 NE 1', 'ffff0000'],
    ['strings', "DB 'a;b','','''','A'+1|DW 'AB'", '613b6227424241'],
    ['names in any case, with _ and $', 'Long_Name$1: jmp LONG_NAME1', 'c30000'],
    ['names that differ after six characters', 'BUFFER1: NOP|BUFFER2: DB BUFFER1,BUFFER2', '000001'],
    ['forward references', 'DB X|MOV R,A|RST N|X EQU Y+1|Y EQU 4|R EQU C|N EQU 7', '054fff'],
    ['the value that a SET had at the time', 'N SET 1|DB N+LATER|N SET 2|LATER EQU 10H', '11'],
    ['the last value of a SET that comes later', 'DB N|N SET 1|N SET 2', '02'],
    ['an opcode as a value', 'DB (MOV A,B),(JMP 0),(LXI H)', '78c321'],
    ['a label before ORG', 'NOP|X: ORG 10|DW X', '00 0100'],
    ['what follows END', "NOP|END|junk ' here", '00'],
    ['skipped lines', "IF 0|junk ' here|IF NOWHERE|ELSE|DB 1|ENDIF|ELSE|DB 2|ENDIF", '02'],
    ['listing controls', "$MOD85 macrofile TITLE('a (b)') PAGEWIDTH(80) ; note|$EJECT|NOP", '00'],
    ['ASSERT and NOTE as labels', 'ASSERT: NOP|NOTE: DB NOTE|ASSERT NOTE EQ 1', '0001'],
  ])('%s', (_, source, bytes) => expect(bytesOf(source)).toBe(bytes));
});

describe('macros', () => {
  const show = "Q MACRO P|DB '&P'|ENDM|";
  test.each([
    ['joining, in strings only with &', "Q MACRO P|X&P: DB 'P','&P','P&P','A&B'|ENDM|Q z|DB XZ", '507a7a7a41264200'],
    ['groups and escapes', `${show}Q <a,b>|Q a!,b|Q <<a>>|Q <a!>>`, '612c62612c623c613e613e'],
    ['values', `${show}Q %5+5`, '3130'],
    ['a string argument', "Q MACRO P|DB P|ENDM|Q 'a,;'", '612c3b'],
    ['NUL', 'Q MACRO P,R|DB NUL P,NUL <R>,NUL P OR NUL <R>|ENDM|Q|Q 1,<2,3>', 'ffffff000000'],
    ['LOCAL', 'Q MACRO|LOCAL X|X: DB X|ENDM|Q|Q', '0001'],
    ['recursion', 'Q MACRO N|IF N EQ 0|EXITM|ENDIF|DB N|Q %N-1|ENDM|Q 3', '030201'],
    ['EXITM from a repeat', 'REPT 3|DB 1|EXITM|ENDM|REPT 0|DB 2|ENDM', '01'],
    ['a macro that defines one', 'Q MACRO N|M&N MACRO V|DB N,V|ENDM|ENDM|Q 1|M1 2', '0102'],
    ['&& for the inner level', 'Q MACRO P|IRP Z,<1,2>|L&P&&Z: NOP|ENDM|ENDM|Q X|DB LX2', '000001'],
    ['IRP over groups, and over nothing', 'IRP Z,<<1,2>,3!,4>|DB Z|ENDM|IRP Z,<>|DB 5|ENDM', '0102030405'],
    ['IRPC', "IRPC Z,<a b>|DB '&Z'|ENDM", '612062'],
  ])('%s', (_, source, bytes) => expect(bytesOf(source)).toBe(bytes));
});

test('finds an include beside its includer, then in the folders, whatever its case and drive', () => {
  const read = memoryReader({
    'src/a.asm': '$INCLUDE(:F1:ONE.INC)\n$include (sub\\two.inc)',
    'src/one.inc': 'DB 1',
    'lib/one.inc': 'DB 9',
    'src/sub/two.inc': 'DB 2\n$INCLUDE(three.inc)',
    'lib/THREE.INC': 'DB 3',
  });
  expect(contentOf(link([assemble('src/a.asm', read, { includeFolders: ['lib'] })]))).toEqual({ 0: '010203' });
});

test('maps each byte to its line, through macros and includes, and tells code from data', () => {
  const module = moduleOf('$INCLUDE(m.inc)|CSEG|NOP|TWICE|DS 1|DB 1,2', 'a.asm', {
    'm.inc': 'TWICE MACRO\nREPT 2\nMVI A,1\nENDM\nENDM',
  });
  const { lines } = link([module], { codeStart: 0x100 });
  const inMacro = {
    file: 'm.inc',
    line: 3,
    calledFrom: { file: 'm.inc', line: 2, calledFrom: { file: 'a.asm', line: 4 } },
  };
  expect(lines).toEqual([
    { address: 0x100, size: 1, kind: 'code', source: { file: 'a.asm', line: 3 } },
    { address: 0x101, size: 2, kind: 'code', source: inMacro },
    { address: 0x103, size: 2, kind: 'code', source: inMacro },
    { address: 0x106, size: 2, kind: 'data', source: { file: 'a.asm', line: 6 } },
  ]);
  const found = [0xff, 0x100, 0x104, 0x105, 0x107, 0x108].map((address) => lineAt(lines, address)?.address);
  expect(found).toEqual([undefined, 0x100, 0x103, undefined, 0x106, undefined]);
});
