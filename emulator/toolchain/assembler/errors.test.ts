import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { link } from '../linker/link.js';
import { MAX_EXPRESSION_DEPTH, MAX_INCLUDE_DEPTH, MAX_LINE_LENGTH, MAX_MACRO_DEPTH } from './limits.js';
import { bytesOf, moduleOf, refusal } from './test-support.js';

function messageOf(source: string, others?: Record<string, string>) {
  return refusal(() => moduleOf(source, 'a.asm', others))?.message;
}

describe('an error names the line, the cause and a remedy', () => {
  test.each([
    ['START: NOP|JMP STRAT1|START1: NOP', 2, 'STRAT1 is not defined\nDid you mean START1?'],
    ['MVI A,FFH', 1, 'FFH is not defined\nA number starts with a digit: 0FFH.'],
    ['X EQU NOWHERE', 1, 'NOWHERE is not defined'],
    ['NOP|PUBLIC X', 2, 'X is not defined'],
    ['IF N|ENDIF|N EQU 1', 1, 'N is not defined yet, and IF needs its value'],
    ['ORG X|X: NOP', 1, 'X depends on the ORG that needs its value'],
    ['DS X+1|X: NOP', 1, 'X depends on the DS that needs its value'],
    ['ORG NOWHERE|NOP', 1, 'NOWHERE is not defined'],
    [' .cpu z80| ld a,b', 1, 'the source is for the processor z80'],
    [' DJNZ 0', 1, "in Intel's mnemonics"],
    [' .area X', 1, 'Choose a segment'],
    [' .radix 16', 1, 'give each number its suffix'],
    ['#define X 1+2', 1, 'Write it with EQU'],
    ['#comment here|NOP ; h', 1, 'Start a comment with a semicolon'],
    ['MVI A,#1', 1, 'without #'],
    ['MOV A,25', 1, 'Did you mean MVI'],
    ['ADI B', 1, 'Did you mean ADD'],
    ['JMP RET', 1, 'RET is an instruction, not a value'],
    [' RETT', 1, 'Did you mean RET?'],
    [" ERROR 'too big'", 1, 'too big'],
    ['X EQU Y|Y EQU X', 1, 'is defined by itself'],
    ['X: NOP|X: NOP', 2, 'X is already defined, at a.asm:1'],
    ['X EQU 1|X SET 2', 2, 'X is already defined'],
    ['EXTRN X|X: NOP', 2, 'X is already declared external'],
    ['M: NOP', 1, 'M cannot be a symbol: it is a register'],
    ['MVII A,1', 1, 'MVII is not an instruction, a directive or a macro\nDid you mean MVI?'],
    [' LOOP', 1, 'A label needs a colon'],
    ['MOV A', 1, 'a second operand after a comma is missing'],
    ['NOP 1', 1, 'expected the end of the statement, but found 1'],
    ['PUSH SP', 1, 'PUSH cannot take SP\nGive it B, D, H or PSW.'],
    ['LDAX H', 1, 'LDAX cannot take H'],
    ['RST 8', 1, 'RST cannot take 8'],
    ['MOV M,M', 1, 'there is no MOV M,M'],
    ['MVI A,B', 1, 'the register B is not a value'],
    ['DB LATER|LATER EQU 256', 1, '256 does not fit in a byte'],
    ['DB -257', 1, 'does not fit in a byte'],
    ['DW 65536', 1, '65536 does not fit in 16 bits'],
    ['DB 12B', 1, '12B is not a number'],
    ['DB 1/0', 1, 'division by zero'],
    ["DB 'open", 1, 'a string is not closed'],
    ['DB “a”', 1, 'plain quotes'],
    ["DB 'é'", 1, 'U+00E9'],
    ['\x1b[2J', 1, 'the character U+001B'],
    ['ORG 0FFFFH|DW 1', 2, 'the address passes 0FFFFH'],
    ['CSEG|X: DW X*2', 2, '* cannot take a relocatable or external value'],
    ['CSEG|X: MVI A,X', 2, 'a relocatable address does not fit in a byte'],
    ['CSEG|X: LXI H,LOW X+300', 2, 'is only a byte'],
    ['CSEG|X: NOP|DSEG|Y: DW Y-X', 4, '- cannot take a relocatable'],
    ['NOP|IF 1|NOP', 2, 'IF has no ENDIF'],
    ['IF 1|ELSE|ELSE|ENDIF', 3, 'ELSE has no IF'],
    ['NOP|Q MACRO|NOP', 2, 'MACRO has no ENDM'],
    ['EXITM', 1, 'EXITM is outside a macro'],
    ['Q MACRO P|ENDM|Q <1', 3, 'a < is not closed'],
    ['Q MACRO P|DB P|ENDM|Q 300', 4, '300 does not fit in a byte (in the macro line a.asm:2)'],
    ['$INCLUDE(none.inc)', 1, 'cannot find none.inc to include'],
    ['$INCLUD(x)', 1, 'Did you mean INCLUDE?'],
    ['ASSERT X EQ 1 ; why|X EQU 2', 1, 'the assertion X EQ 1 does not hold'],
    ["Q MACRO P|ASSERT P,'&P is even','Add 1.'|ENDM|Q 2", 4, '2 is even\nAdd 1.'],
  ])('%j', (source, line, text) => {
    const message = messageOf(source);
    expect(message).toMatch(new RegExp(`^a\\.asm:${line}: .+\\n.+\\.$`));
    expect(message).toContain(text);
  });

  test('several in one run, in order, and none that follows from another', () => {
    const message = messageOf('JMP NOWHERE|X EQU 1+|DB X|L1 MVII A,1|JMP L1|DB 300');
    expect(message?.match(/^a\.asm:\d/gm)).toEqual(['a.asm:1', 'a.asm:2', 'a.asm:4', 'a.asm:6']);
    expect(messageOf('DB 300|'.repeat(500))?.split('\n').slice(40)).toEqual(['There are more errors than these 20.']);
    expect(messageOf('JMP LATER|$INCLUDE(none)|LATER:')).toMatch(/^a\.asm:2: .*\n.*$/);
  });

  test('in the file that is included', () => {
    expect(messageOf('$INCLUDE(b.inc)', { 'b.inc': '\r\n\r\nDB 300' })).toMatch(/^b\.inc:3: /);
  });
});

describe('limits', () => {
  const includes = (depth: number) =>
    Object.fromEntries(Array.from({ length: depth }, (_, n) => [`${n}`, n + 1 < depth ? `$INCLUDE(${n + 1})` : 'NOP']));
  const recursion = (depth: number) => `Q MACRO N|IF N GT 1|Q %N-1|ELSE|NOP|ENDIF|ENDM|Q ${depth}`;

  test('hold exactly', () => {
    expect(bytesOf('$INCLUDE(0)', includes(MAX_INCLUDE_DEPTH))).toBe('00');
    expect(messageOf('$INCLUDE(0)', includes(MAX_INCLUDE_DEPTH + 1))).toContain('includes are nested deeper');
    expect(bytesOf(recursion(MAX_MACRO_DEPTH))).toBe('00');
    expect(messageOf(recursion(MAX_MACRO_DEPTH + 1))).toContain('macros are nested deeper');
    expect(bytesOf('NOP'.padEnd(MAX_LINE_LENGTH))).toBe('00');
    expect(messageOf('NOP'.padEnd(MAX_LINE_LENGTH + 1))).toContain('the line is longer');
  });

  test.each([
    ['empty repeats', 'REPT 65535|REPT 65535|ENDM|ENDM', 'limit of 1000000 lines'],
    ['long comments', `REPT 65535|;${'x'.repeat(30_000)}|ENDM`, 'limit of 32000000 characters'],
    ['an argument that doubles', 'Q MACRO P|Q P&P|ENDM|Q x', 'the line is longer'],
    ['bytes laid over each other', `REPT 65535|ORG 0|DB '${'x'.repeat(30_000)}'|ENDM`, 'limit of 262144 bytes'],
    ['long argument lists', `Q MACRO|ENDM|REPT 65535|Q ${','.repeat(30_000)}|ENDM`, 'limit of 3000000 tokens'],
    ['parameters', `Q MACRO ${'P,'.repeat(64)}P|ENDM`, 'limit of 64 parameters'],
    ['parentheses', `DB ${'('.repeat(9000)}1`, `limit of ${MAX_EXPRESSION_DEPTH}`],
    ['signs', `DB ${'-'.repeat(9000)}1`, `limit of ${MAX_EXPRESSION_DEPTH}`],
    ['a sum that waits for a symbol', `DB X${'+1'.repeat(9000)}|X EQU 0`, `limit of ${MAX_EXPRESSION_DEPTH}`],
  ])('stop %s', (_, source, text) => expect(messageOf(source)).toContain(text));

  test('a value that is used twice at each of 60 levels is worked out once', () => {
    expect(bytesOf('X SET LATER|REPT 60|X SET X OR X|ENDM|DB X|LATER EQU 1')).toBe('01');
  });
});

describe('any source gives a module or an error with its line', () => {
  const SOUND = [
    ...['NAME T', 'PUBLIC GO', 'EXTRN FAR', 'STKLN 8', 'N SET 2', '$INCLUDE(b.inc)', 'Q MACRO P,R', 'LOCAL X'],
    ...["X: DB P,'&P'", 'IF NUL R', 'EXITM', 'ELSE', 'IRP Z,<R>', 'DW Z', 'ENDM', 'ENDIF', 'ENDM', 'CSEG PAGE'],
    ...['GO: LXI SP,STACK', 'Q %N+1,<FAR,V>', 'REPT N', 'MVI A,HIGH(V+1)', 'ENDM', 'IRPC C1,12', 'RST C1', 'ENDM'],
    ...['K EQU V-W', 'ASSERT K EQ 0', 'DSEG', 'V:', 'W: DS N', 'ASEG', 'ORG 0F000H', 'DB (MOV A,B)', 'END GO'],
  ];
  const words = [
    ...new Set(SOUND.join(' ').match(/\w+|\W/g)),
    ...'! ; " & << = . # DUP IFDEF TITLE PHASE'.split(' '),
    '\n',
    '0FFFFH',
    '/',
    'MEMORY',
    'constructor',
  ];
  const junk = fc.oneof(fc.constantFrom(...words), fc.string({ unit: 'binary', maxLength: 3 }));
  const edit = fc.record({ at: fc.nat(), drop: fc.nat(3), insert: fc.array(junk, { maxLength: 3 }) });

  function survives(source: string): boolean {
    const far = moduleOf('PUBLIC FAR|FAR EQU 1');
    const error = refusal(() => {
      const module = moduleOf(source, 'a.asm', { 'b.inc': 'N SET N+1' });
      refusal(() => link([module, far]));
    });
    if (error) expect(error.message).toMatch(/^(a\.asm|b\.inc):[1-9]\d*: \P{Cc}+(\n\P{Cc}+)+$/u);
    return error === undefined;
  }

  test('a sound source with a few edits', () => {
    expect(survives(SOUND.join('\n'))).toBe(true);
    const outcomes = new Set<boolean>();
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const pieces = SOUND.join('\n').match(/\w+|\W/g) as string[];
      for (const { at, drop, insert } of edits) pieces.splice(at % pieces.length, drop, ...insert);
      outcomes.add(survives(pieces.join('')));
    });
    fc.assert(property, { seed: 8085, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) });
    expect(outcomes.size).toBe(2);
  });

  test('its lines in any order, among junk', () => {
    const line = fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...SOUND) }, { weight: 1, arbitrary: junk });
    const property = fc.property(fc.array(line, { maxLength: 12 }), (lines) => void survives(lines.join('\n')));
    fc.assert(property, { seed: 8085, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
  });
});
