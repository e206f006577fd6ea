import { describe, expect, test } from 'vitest';
import { withWarnings } from '../text/warnings.js';
import { bytesOf, moduleOf } from './test-support.js';

function outcome(source: string) {
  const { result, warnings } = withWarnings(() => bytesOf(source, { 'b.inc': ' DB 9', 'c.lib': ' DB 8' }));
  return { bytes: result, warned: warnings.map(({ line, reason, remedy }) => `${line}: ${reason} ${remedy}`) };
}

describe("other assemblers' sources give their bytes and no warning", () => {
  test.each([
    ['double quotes', ` DB "OK","a;'","a""b"| MVI A,"A"+1| DW "AB"`, '4f4b613b276122623e424241'],
    ['double quotes in macros', 'Q MACRO P| DB P,"P;"| ENDM| Q "a,;"', '612c3b503b'],
    [
      'an escape where only a byte fits',
      " CPI '\\n'| MVI A,'\\\\'| CPI '\\''| CPI '''| DB '\\',\"\\\"",
      'fe0a3e5cfe27fe275c5c',
    ],
    ['C operators', 'F EQU 40H | 80H\n DB F & 0F0H, 1234H >> 8, 1<<3, ~1, 7%4, 5^1, F>>4&3\n', 'c01208fe030400'],
    ['comparisons', ' IF 1=1 && 2<>3 && (1>2 || !0)\n DB 1\n ENDIF\n IF 6 & 2\n DB 2\n ENDIF', '0102'],
    ['numbers', " DB $1F,$1f,%11111,0b11111,X'1F',0B,0B1H| DW $,*,$AND 0FH", '1f1f1f1f1f00b1070007000700'],
    ['labels without a colon', "TEXT DB 'A'|LOOP|  L2 LXI H,TEXT| JMP LOOP| JMP L2", '41210000c30100c30100'],
    ['directives as labels', 'NOTE DB 5| TITLE DB 6|LIST NOP|ERROR|WORD DW ERROR| ASSERT DB LIST', '050600030002'],
    ['mnemonics as labels', ' JMP ADD|ADD LXI H,END|OUT: OUT (OUT)|END: RET', 'c30300210800d306c9'],
    ['dotted directives', ' .org 5|X .equ 1| .set Y,2|Z = 3|A.B: .db X,Y| .byte Z| .word A.B| .end', '0102030500'],
    [
      'listing and processor',
      ' TITLE It\'s a test| .8080| .cpu 8085| CPU "8085.TBL"| PAGE 60|EJECT|EJECT|$-MACRO| NOP',
      '00',
    ],
    ['own STACK and MEMORY', ' LXI SP,STACK| DW MEMORY+1|STACK EQU 9000H|MEMORY:', '3100900600'],
    ['own PSW and SP', ' LHLD PSW+1| PUSH PSW|PSW: DB SP|SP EQU 9| INX SP|B EQU 0| INR B', '2a0500f5093304'],
    ['own HIGH', 'HIGH EQU 7| DB HIGH,HIGH+1,HIGH(1234H),hi(1234H)', '07081212'],
    ['a forward ORG and DS', ' ORG BASE|X: DS N|Y: DB X,Y|BASE EQU TOP-2|TOP EQU 10H|N EQU 1', '0e0f'],
    ['an ORG that names the size of what follows', ' ORG 10H-(Y-X)|X: DW X|Y:', '0e00'],
    [
      'conditionals',
      ' IFDEF X| DB 1| ELSEIF 2| DB 2| ELSE| DB 3| ENDIF|#ifndef X| DB 4|#endif| .if 2| DB 5| .endif',
      '020405',
    ],
    ['tests of arguments', 'Q MACRO P| IFB <P>| DB 1| ENDC| IFIDN <P>,<x>| DB 2| ENDIF| ENDM| Q| Q x', '0102'],
    ['includes', ' INCLUDE b.inc|#include "b.inc"| MACLIB C', '090908'],
    ['data', " DS 2,7| DC 'AB'| .asciz 'A'| DB 2 DUP (3)| .fill 1,4", '070741c24100030304'],
    ['ALIGN and PHASE', ' NOP| ALIGN 4| .PHASE 100H|X: DW X| .DEPHASE| DW $', '00 00010600'],
    ["zasm's segments", '#!/bin/zasm|#target rom|#code ROM,5,*| DW ROM,.', '05000500'],
    ['a comment as an argument', 'R MACRO P,C| DB P C| ENDM|Q MACRO P| R P,<;why>| ENDM| Q 1', '01'],
    ['a ! in a comment alone', ' NOP ; first! INR B', '00'],
    ['a title, and a label of that name', ' TITLE Text editor|TITLE .ASCIZ "A"', '4100'],
    [
      'a skipped test of an empty argument',
      'Q MACRO P| IF NUL P| NOP| ELSE| IF P = 0| ELSE| ENDIF| ENDIF| ENDM| Q',
      '00',
    ],
    ["asl's TRUE and FALSE, and a source's own", ' CPU 8080| DB FALSE,TRUE|TRUE EQU -1', '00ff'],
    ['#define', '#define EQU .EQU|#define N 5|X EQU N| DB X', '05'],
    ['several statements on a line', " PUSH H! X: DB 'ab'! JMP X \\ NOP", 'e56162c3010000'],
    ['comments', '* one|// two| NOP // three| .COMMENT *|four| *| NOP', '0000'],
    ['pairs, and undocumented instructions', ' PUSH BC| DAD HL| POP AF| DSUB| LDSI 2', 'c529f1083802'],
    ['a macro named after MACRO', ' .macro Q P| DB P| .endm|X Q 1| DB X', '0100'],
    ["a macro with another assembler's name", 'WORD MACRO P| DB P| ENDM| WORD 1| .word 2', '010200'],
    ['registers by other names', 'R EQU C| MOV A,R| MOV A,B+1', '7979'],
  ])('%s', (_, source, bytes) => expect(outcome(source)).toEqual({ bytes, warned: [] }));

  test('two colons make a label public', () => {
    expect(moduleOf('X:: NOP|Y: NOP').publics.map(({ name }) => name)).toEqual(['X']);
  });
});

test.each([
  [' NOP| MOV A,5', '007d', /^2: MOV takes the number 5 as the register L Did you mean MVI/],
  [' ADD N|N EQU 1', '81', /^1: .*Did you mean ADI/],
  [' NOP ; first! INR B| NOP! RET ; done! Good', '000400c9', /^1: the instruction after the !/],
  [' PUSH 2', 'd5', /^1: .*register D/],
  ['Q MACRO P| CMP P| ENDM| Q 0', 'b8', /^4: .*macro line a.asm:2.*CPI/],
  [' DB 1+2&2', '02', /^1: the expression is 0002H here, but 0003H/],
  [' DB 1<<N+1|N EQU 2', '08', /^1: the expression is 0008H here, but 0005H/],
  [' DB 2^3', '01', /^1: .*0008H/],
  [' DB 1=1', 'ff', /^1: true is stored/],
  [' DB "a\\n"| DB "\\x41\\""', '610a4122', /^1: .*starts an escape/],
  [" DB 'a\\n'", '615c6e', /^1: .*stored as it is/],
  [' IF 2| NOP| ENDIF', '', /^1: IF takes 2 as false/],
  [' MVI A,JMP', '3ec3', /^1: .*opcode is taken/],
  [' NOP|RETT', '00', /^2: RETT is taken as a label.*Did you mean RET/],
  ['NOP|FINISH', '00', /^2: FINISH is taken as a label/],
  ['X ORG 5| DB X', '00', /^1: X is given the address before the ORG/],
  [' NOP| END|; more| RET', '00', /^2: END leaves out the code from a.asm:4/],
  [' DB 1,2| ORG 1| DB 3| DB 4', '010304', /^3: this overwrites the bytes at 0001H/],
  ['Q MACRO P| DB P| ENDM| Q 1,2', '01', /^4: Q has no parameter for the argument 2/],
])('warns of %j', (source, bytes, warning) => {
  expect(outcome(source)).toEqual({ bytes, warned: [expect.stringMatching(warning)] });
});
