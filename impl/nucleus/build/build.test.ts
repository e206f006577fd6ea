import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { RAM_START } from '../../../emulator/board/index.js';
import { memoryReader, readSourceFile } from '../../../emulator/toolchain/text/files.js';
import { CALL_NAMES, CALLS, InputError } from '../../../model/vocabulary/index.js';
import { parseSystem, readSystem } from '../../../properties/harness/formats/index.js';
import { readLayout, symbolTable } from '../layout.js';
import { schedulerTable, wbootTable } from '../rig/placement.js';
import { assembleNucleus } from '../sources.js';
import { INCLUDE_FOLDER, installedPath } from './assets.js';
import { buildImage } from './build.js';
import { boardWith, serialOutput } from './test-support.js';

const example = (name: string) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));
const IDLE = 'PUBLIC GO,UP,DOWN|CSEG|GO: JMP GO|UP: RET|DOWN: RET';
const ONE_TASK = { tasks: [{ name: 't', entry: 'GO' }] };

/** `system` is the content of a system file, or a macro source. In sources, a `|` ends a line. */
function build(system: object | string, program: string = IDLE) {
  const sources = { 's.asm': typeof system === 'string' ? system : '', 'p.asm': program };
  return buildImage({
    system: typeof system === 'string' ? { file: 's.asm' } : { file: 's.yaml', ...parseSystem(system) },
    files: ['p.asm'],
    read: memoryReader(Object.fromEntries(Object.entries(sources).map(([f, text]) => [f, text.replaceAll('|', '\n')]))),
  });
}

test("runs a program of Intel's PL/M compiler", () => {
  const file = example('relay/relay.yaml');
  const board = boardWith(buildImage({ system: { file, ...readSystem(file) }, files: [example('relay/relay.obj')] }));
  expect(serialOutput(board, 200)).toBe('04210BCA.');
  expect(board.cpu.fault).toBeNull();
});

describe('a system with every kind of object and setting', () => {
  // The names are words of the macros and of the nucleus's layout, which must stay free for users.
  const file = {
    priorities: 3,
    table: [0, 2, 1],
    timeChains: 4,
    clock: 65530,
    tickMs: 2.5,
    romSize: 4096,
    interrupts: { rst55: 'UP' },
    tasks: [
      { name: 'Task', entry: 'GO', priority: 2, maxPriority: 1, stack: 10, params: [7, 'clock', 'DOWN'] },
      { name: 'running', entry: 'GO' },
    ],
    semaphores: [{ name: 'clock', count: 300 }],
    segments: [{ name: 'g', size: 5 }, { name: 'table' }],
    mailboxes: [{ name: 'queue', segments: ['table', 'g'] }],
    exchanges: [{ name: 'x', size: 9, low: 2, high: 7, filled: 1, disable: 'DOWN' }],
  };
  const macros = [
    ...['system', 'TABLE <0, 2>', 'TICKMS 2, 500', 'ROMSIZE 1000H', 'TIMECHAINS 4', 'CLOCK -6', 'RST55 UP'],
    ...['TASK Task, GO, 2, 1, 0xA, <7, clock, DOWN>', 'task running, GO ; with defaults', 'SEMAPHORE clock, 3 * 100'],
    ...['SEGMENT g, 5', 'SEGMENT table', 'MAILBOX queue, TABLE', 'QUEUE queue, <g>', 'EXCHANGE x, 9, 2, 7, 1, DOWN'],
    ...['TABLE 1', 'PRIORITIES 3', 'ENDSYSTEM', 'END'],
  ].join('|');

  test('gives the same image and description from a system file and from macros', () => {
    const [first, second] = [build(file).description, build(macros).description];
    expect(second.imageHash).toBe(first.imageHash);
    expect(second.system).toEqual(parseSystem(file).system);
    expect(second.deployment).toEqual(first.deployment);
    expect(first.deployment).toMatchObject(parseSystem(file).deployment);
  });

  test('gets the tables that the nucleus is verified with, after the record that presets RAM', () => {
    const { memory, description } = build(file);
    const { system, tokens, stacks } = description;
    const symbol = symbolTable(description.modules);
    const addresses = {
      tokens: new Map(Object.entries(tokens)),
      tasks: [[7, tokens.clock, symbol('DOWN')], []].map((params, index) => ({
        params,
        entry: symbol('GO'),
        stackTop: stacks[index].end,
      })),
      exchanges: [{ disable: symbol('DOWN'), enable: symbol('IT_IGNORE') }],
    };
    const preset = [symbol('WB_PRESET') & 0xff, symbol('WB_PRESET') >> 8];
    const expected = [
      ...wbootTable(system, addresses, { sim: 0x1a, period: 160 }, symbol).toSpliced(
        symbol('CONFIG_RECORDS'),
        0,
        ...preset,
      ),
      ...schedulerTable(system, readLayout(symbol)),
    ];
    expect([...memory.subarray(symbol('WB_CONFIG')).subarray(0, expected.length)]).toEqual(expected);
    expect(stacks[0].end - stacks[0].start).toBe(10 + 3 * 2 + symbol('STACK_RESERVE'));
    expect(tokens.table - tokens.g).toBe(4 + 5);
  });
});

test('255 tasks, declared by a repeat, each start with their own parameters', () => {
  const system =
    'ONE MACRO N|TASK T&N, GO, 0, 0, 2, <N, T&N>|ENDM|SYSTEM|N SET 0|REPT 255|N SET N+1|ONE %N|ENDM|ENDSYSTEM';
  const program =
    'PUBLIC GO,SEEN|$INCLUDE(termes.inc)|CSEG|GO: LXI H,SEEN|DAD B|MOV M,E|MOV B,D|MOV C,E|CALL TS$SUSP|DSEG|SEEN: DS 256';
  const image = build(system, program);
  const board = boardWith(image);
  serialOutput(board, 400);
  const { symbols, system: declared, tokens } = image.description;
  const seen = board.cpu.memory.subarray(symbols.SEEN + 1, symbols.SEEN + 256);
  expect([...seen]).toEqual(declared.tasks.map(({ name }) => tokens[name] & 0xff));
});

test('an IT routine is called on its interrupt', () => {
  const board = boardWith(
    build({ ...ONE_TASK, interrupts: { rst65: 'UP' } }, IDLE.replace('UP: RET', 'UP: MVI A,5|STA 9000H|RET')),
  );
  board.line('rst55').set(true);
  serialOutput(board, 5);
  expect(board.cpu.memory[0x9000]).toBe(0xff);
  board.line('rst65').set(true);
  serialOutput(board, 1);
  expect(board.cpu.memory[0x9000]).toBe(5);
});

test('the first values of variables are burnt into the EPROM and copied at boot', () => {
  const image = build(ONE_TASK, `${IDLE}|PUBLIC V|DSEG|V: DB 1|DS 1|DW V|REPT 300|DB 7|ENDM|ASEG|ORG 0A000H|DB 9`);
  const { V } = image.description.symbols;
  expect(image.ranges.at(-1)?.end).toBeLessThan(RAM_START);
  expect(image.memory[V]).toBe(0xff);
  const board = boardWith(image);
  serialOutput(board, 20);
  expect([...board.cpu.memory.subarray(V, V + 305)]).toEqual([1, 0xff, V & 0xff, V >> 8, ...Array(300).fill(7), 0xff]);
  expect(board.cpu.memory[0xa000]).toBe(9);
});

test('links a manager only if one of its objects or calls is used', () => {
  const provided = (system: object, code: string) => {
    const { symbols } = build({ ...ONE_TASK, ...system }, `$INCLUDE(termes.inc)|${IDLE}|${code}`).description;
    return ['TSDLAY', 'SFSEND', 'MBSEND', 'ITSIGN'].filter((name) => name in symbols);
  };
  expect(provided({}, '')).toEqual([]);
  expect(provided({}, 'CALL TS$DLAY')).toEqual(['TSDLAY']);
  expect(provided({ mailboxes: [{ name: 'box' }] }, '')).toEqual(['MBSEND']);
});

test('takes a changed nucleus', () => {
  const changed = assembleNucleus().sources['wboot.asm'].replace('WB_BOOT:', 'WB_BOOT: HLT');
  const read = memoryReader({ 'p.asm': IDLE.replaceAll('|', '\n') });
  const system = { file: 's.yaml', ...parseSystem(ONE_TASK) };
  const { memory, description } = buildImage({ system, files: ['p.asm'], read, nucleus: { 'wboot.asm': changed } });
  expect(memory[description.symbols.WB_BOOT]).toBe(0x76);
});

test('every call is declared for assembly and for PL/M, with its arguments', () => {
  const { symbols } = build(ONE_TASK, `$INCLUDE(termes.inc)|${IDLE}|DW ${CALL_NAMES.join()}`).description;
  const plm = readSourceFile(`${installedPath(INCLUDE_FOLDER)}/termes.plm`);
  for (const call of CALL_NAMES) {
    const names = CALLS[call].args.join(', ').toUpperCase();
    const result = /TOKEN|MB\$RC/.test(call) ? 'ADDRESS' : 'BYTE';
    expect(symbols).toHaveProperty(call.replace('$', ''));
    expect(plm).toContain(`\n${call}: PROCEDURE ${names && `(${names}) `}${result} EXTERNAL;`);
  }
});

describe('refuses', () => {
  const tasks = (fields: object) => ({ tasks: [{ name: 't', entry: 'GO', ...fields }] });
  const declaring = (lines: string) => `SYSTEM|TASK t, GO|${lines}|ENDSYSTEM`;

  test.each<[object | string, string]>([
    [tasks({ name: 'a' }), 's.yaml: the name "a" cannot be a symbol: it is a register'],
    [tasks({ name: 'call' }), 'it is an instruction'],
    [tasks({ name: '1st' }), 'it starts with a digit'],
    [tasks({ name: 'line 1' }), 'it holds a character that no symbol can'],
    [tasks({ params: ['x>;'] }), 'it holds a character that no symbol can'],
    [tasks({ name: '??x' }), 'belong to macros'],
    [{ ...ONE_TASK, semaphores: [{ name: 't$' }] }, 't and t$ are the same symbol'],
    [tasks({ entry: undefined }), 'the task t has no entry'],
    [tasks({ entry: 'GOO' }), 'GOO is not defined in any module\nDid you mean GO?'],
    [tasks({ name: 'go' }), 'GO is defined twice'],
    [tasks({ name: 'sf$send' }), 'SFSEND is defined twice: here and in the nucleus'],
    [tasks({ entry: 't' }), 'T should be a routine'],
    [tasks({ stack: 65535 }), 'the stack of t does not fit in RAM'],
    [{ ...ONE_TASK, romSize: 512 }, 'the code does not fit in EPROM'],
    [{ ...ONE_TASK, romSize: 65536 }, 'the size of the EPROM is out of range\nGive a number from 1 to 32768.'],
    [{ ...ONE_TASK, tickMs: 1e30 }, 'the milliseconds of a tick is out of range'],
    ['N EQU 1', 's.asm: declares no system'],
    ['TASK t, GO', 's.asm:1: TASK is outside the declarations'],
    ['SYSTEM|TASK t, GO', 's.asm:1: SYSTEM has no ENDSYSTEM'],
    ['SYSTEM|ENDSYSTEM', 's.asm:2: the system has no task'],
    [declaring('TASK u, NOWHERE'), 's.asm:3: NOWHERE is not defined in any module'],
    [declaring('TASK u, GO, 1'), 's.asm:3: the priority of u is not a class'],
    [declaring('TASK u, GO, 0, 1'), 's.asm:3: the maxPriority of u is out of range'],
    [declaring('TASK u, GO, 0, 0, 64, 1, 2'), 's.asm:3: TASK has too many arguments'],
    [declaring('SEMAPHORE'), 's.asm:3: SEMAPHORE has no name'],
    [declaring('SEMAPHORE m'), 's.asm:3: M cannot be a symbol'],
    [declaring('SEMAPHORE T'), 's.asm:3: T is already defined, at s.asm:2'],
    [declaring('SEMAPHORE s, MANY'), 's.asm:3: MANY is not defined'],
    [declaring('TABLE <0, 1>'), 's.asm:3: row 2 of the table is not a class'],
    [declaring('TIMECHAINS 3'), 's.asm:3: the number of time chains is no power of 2'],
    [declaring('CLOCK 1|CLOCK 1'), 's.asm:4: CLOCK is given twice'],
    [declaring('EXCHANGE x, 4, 3, 2'), 's.asm:3: the low margin of x is out of range\nGive a number from 1 to 2.'],
    [declaring('EXCHANGE x'), 's.asm:3: the size of x is missing'],
    [declaring('MAILBOX box, g|SEGMENT g'), 's.asm:3: g is not a segment'],
    [declaring('SEGMENT g|QUEUE t, g'), 's.asm:4: t is not a mailbox'],
    [declaring('SEGMENT g|MAILBOX box, <g, g>'), 's.asm:4: g is already in the mailbox box'],
    [declaring('NOP'), 's.asm:4: there are bytes among the declarations above'],
  ])('the system %j', (system, message) => {
    expect(() => build(system)).toThrow(message);
  });

  test.each([
    ['DSEG|DS 7000H', 'p.asm: the data does not fit in RAM'],
    ['ASEG|ORG 0|NOP', 'p.asm: its bytes at 0000H overlap'],
    ['ASEG|ORG 2000H|NOP', 'p.asm: it takes the address 2000H, which is beyond the EPROM'],
    ['ASEG|ORG 0FF00H|DS 1', "p.asm: it takes the address FF00H, which is the nucleus's"],
  ])('the program %j', (code, message) => {
    const attempt = () => build({ ...ONE_TASK, romSize: 0x2000 }, `${IDLE}|${code}`);
    expect(attempt).toThrow(message);
    expect(attempt).toThrow(InputError);
  });
});
