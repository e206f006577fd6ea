import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { assembled } from '../../emulator/cpu/test-support.js';
import { scratchFolder, termes } from '../test-support.js';

function check(name: string, content: string | Uint8Array, ...options: string[]) {
  const folder = scratchFolder({ [name]: content });
  return termes(['cpu-check', join(folder, name), '--out', folder, ...options]);
}

const initial = { pc: 0, sp: 0, a: 5, f: 0, b: 0, c: 0, d: 0, e: 0, h: 1, l: 0, ram: [[0, 0x77]] };
const final = { ...initial, pc: 1, ram: [[0x100, 5]] };
const STORE = { name: 'MOV M,A', initial, final, cycles: 7 };
const lines = (...cases: object[]) => cases.map((each) => `${JSON.stringify(each)}\r\n`).join('');

const program = (source: string) => assembled(`ORG 100H | ${source}`).subarray(0x100, 0x200);
const printing = (text: string) => program(`LXI D,TEXT | MVI C,9 | CALL 5 | JMP 0 | TEXT: DB ${text},'$'`);

describe('cpu-check on step vectors', () => {
  it('passes right ones, zipped or not, and ignores masked flags', async () => {
    const text = lines(STORE, { ...STORE, final: { ...final, f: 0x22 }, flagMask: 0xdd });
    const { status, stdout } = await check('steps.jsonl.gz', gzipSync(text), '--json');
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { ok: true, cases: 2, failed: 0, instructions: 2 }]);
    expect((await check('steps.jsonl', text)).stdout).toContain('2 of 2 cases pass');
  });

  it.each([
    [{ cycles: 8 }, 'took 7 T-states, not 8'],
    [{ final: { ...final, f: 1 } }, 'F is 00H, not 01H'],
    [{ final: { ...final, c: 1 } }, 'BC is 0000H, not 0001H'],
    [{ final: { ...final, ram: [[0x100, 6]] } }, 'the byte at 0100H is 05H, not 06H'],
    [{ final: { ...final, ram: [] } }, 'wrote to protected memory at 0100H'],
    [{ ports: [[1, 5, 'w']] }, 'used the ports [], not [[1,5,"w"]]'],
  ])('fails a case that differs: %j', async (change, message) => {
    const { status, stdout } = await check('steps.jsonl', lines(STORE, { ...STORE, ...change }));
    expect(stdout).toContain(`line 2 (MOV M,A): ${message}`);
    expect(status).toBe(1);
  });
});

describe('cpu-check on an exerciser', () => {
  it('shows its console, and counts its verdicts', async () => {
    const { status, stdout } = await check('TEST.COM', printing("'add  OK',13,10,27,'sub  OK, no errors'"));
    expect(stdout).toMatch(/^add {2}OK\nsub {2}OK, no errors\n.*2 of 2 cases pass/);
    expect(status).toBe(0);
  });

  it('fails if it prints an error, and keeps standard output for the JSON', async () => {
    const { status, stdout, stderr } = await check('t.com', printing("'a OK',10,'b ERROR **** crc'"), '--json');
    expect([status, JSON.parse(stdout)]).toMatchObject([1, { ok: false, cases: 2, failed: 1 }]);
    expect(stderr).toBe('a OK\nb ERROR **** crc\n');
  });

  it.each([
    ['TOP: JMP TOP', 'is in an endless loop at 0100H'],
    ['TOP: INX H | MOV A,H | ORA L | JNZ TOP | INX D | JMP TOP', 'did not end within 4000000 instructions'],
    ["TOP: LXI D,0 | MVI A,'$' | STA 0F000H | MVI C,9 | CALL 5 | JMP TOP", 'printed more than'],
    ['NOP', 'halted, or ran out of its code'],
    ['MVI C,1 | CALL 5', 'made CP/M call 1'],
    ['LXI D,200H | MVI C,9 | CALL 5', 'that no $ ends'],
  ])('ends %s with a failure', async (source, message) => {
    const { status, stdout } = await check('t.com', program(source), '--max-instructions', '4000000');
    expect(stdout).toContain(message);
    expect(status).toBe(1);
  });
});

it.each([
  ['a.jsonl', '\n', 'a.jsonl: holds no case'],
  ['a.jsonl', `${lines(STORE)}{"name"`, 'a.jsonl:2: is not JSON'],
  ['a.jsonl', lines({ ...STORE, initial: { ...initial, a: 256 } }), 'a.jsonl:1: initial.a'],
  ['a.jsonl.gz', gzipSync(lines(STORE)).subarray(0, 30), 'damaged gzip'],
  ['a.com', '', 'has 0 bytes'],
  ['a.com', new Uint8Array(70_000), 'has 70000 bytes'],
  ['a.txt', 'x', 'is of no kind'],
])('cpu-check refuses a bad %s (case %#)', async (name, content, message) => {
  const { status, stderr } = await check(name, content);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});
