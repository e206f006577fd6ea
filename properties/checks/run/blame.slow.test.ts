// Random programs on the sound nucleus, and a sound program on randomly damaged nuclei.

import { expect, it } from 'vitest';
import { seededRandom } from '../../harness/generation/random.js';
import { Run } from './run.js';
import { imageOf } from './test-support.js';

const SYSTEM = {
  interrupts: { rst65: 'SERVE' },
  tasks: [0, 1, 2].map((index) => ({ name: `t${index}`, entry: `BODY${index}`, stack: 12 })),
  semaphores: [{ name: 'sem', count: 1 }],
  segments: [{ name: 'seg', size: 2 }],
  mailboxes: [{ name: 'box' }],
  exchanges: [{ name: 'ring', size: 2, low: 1, high: 1, disable: 'PACE', enable: 'PACE' }],
};
const call = (op, bc, de = 1) => `LXI B,${bc} | LXI D,${de} | CALL ${op}`;
const CALLS = [
  ...[
    call('TS$DLAY', 1),
    'CALL TS$TOKEN',
    call('SF$SEND', 'SEM'),
    call('SF$RCNW', 'SEM'),
    call('MB$SEND', 'BOX', 'SEG'),
  ],
  ...['CNNW', 'ENAB', 'TSNW', 'ACKN', 'DISA', 'DCON'].map((op) => call(`IT$${op}`, 'RING')),
  `LXI H,SEM | PUSH H | ${call('SF$RCRW', 1)}`,
  call('MB$RCNW', 'BOX'),
];
const SIGN = call('IT$SIGN', 'RING');

function imageWith(bodies: string[], serve: string, pace: string) {
  const tasks = bodies.map((body, at) => `PUBLIC BODY${at} | BODY${at}: ${body} | JMP BODY${at}`);
  const routines = `PUBLIC SERVE, PACE | SERVE: OUT 20H | ${serve} | RET | PACE: ${pace} | RET`;
  return imageOf(SYSTEM, ['EXTRN SEM, SEG, BOX, RING', ...tasks, routines].join('|'));
}

function problemOf(image, seed: number) {
  const run = new Run(image, { seed });
  const line = run.board.line('rst65');
  const alarm = run.board.alarm(() => line.set(true));
  const write = () => {
    line.set(false);
    alarm.set(run.cpu.cycles + 5000);
  };
  run.board.attach(0x20, 1, { write });
  alarm.set(9000);
  run.runTicks(12);
  return run.result().problem;
}

it('no mistake of a program is blamed on the nucleus', () => {
  const kinds = new Set();
  const misblamed = [];
  for (let seed = 0; seed < 600; seed++) {
    const random = seededRandom(seed);
    const slip = () =>
      random.pick([
        ...['PUSH B', 'PUSH D', 'PUSH H', 'POP B', 'POP H', 'RET', 'XTHL', 'INX SP', 'DCX SP', 'SPHL', 'PCHL'],
        ...[
          'DI',
          'EI',
          'HLT',
          'MOV M,A',
          'STAX B',
          'STAX D',
          'JMP TS$TOKEN',
          'LXI B,RING | JMP IT$SIGN',
          'CALL PACE',
          'CALL SERVE',
        ],
        `${random.pick(['JMP', 'CALL', 'LXI H,', 'LXI B,'])} ${random.between(0, 0x800)}`,
        `LXI H,${random.between(-70, 70)} | DAD SP | MVI M,${random.between(0, 7)}`,
        `STA ${random.between(0x8000, 0x8080)}`,
        `STA ${random.between(0xffe0, 0xffff)}`,
        `MVI A,${random.between(0, 255)} | ${random.pick(['SIM', 'OUT 10H', 'OUT 13H', 'OUT 10H | XRA A | OUT 10H'])}`,
        `DB ${random.between(0, 255)}`,
        `RST ${random.between(0, 7)}`,
      ]);
    const lines = (count: number, sound: string[], risk: number) =>
      Array.from({ length: count }, () => (random.chance(risk) ? slip() : random.pick(sound))).join('|');
    const parts = [
      [0, 1, 2].map(() => lines(8, CALLS, 0.06)),
      lines(3, [SIGN, 'NOP'], 0.12),
      lines(2, ['NOP'], 0.15),
    ] as const;
    const problem = problemOf(imageWith(...parts), seed);
    kinds.add(problem?.kind);
    if (problem?.kind === 'nucleus-fault')
      misblamed.push([seed, problem.message, problem.place.symbol, JSON.stringify(parts)]);
  }
  expect(misblamed).toEqual([]);
  expect(kinds.size).toBeGreaterThan(8);
});

it('no damage to the nucleus is blamed on a sound program', () => {
  const body = CALLS.join('|');
  const image = imageWith([body, body, `LXI B,900 | SPIN: DCX B | MOV A,B | ORA C | JNZ SPIN | ${body}`], SIGN, 'NOP');
  const { modules, lines } = image.description;
  const files = modules.flatMap(({ role, file }) => (role === 'nucleus' ? [file] : []));
  const code = lines.filter(
    ({ kind, source }) => kind === 'code' && files.includes((source.calledFrom ?? source).file),
  );
  expect(problemOf(image, 0)).toBeUndefined();
  const problems = code.flatMap(({ address, size }) => {
    const memory = image.memory.slice().fill(0, address, address + size);
    const problem = problemOf({ ...image, memory }, 0);
    return problem ? [{ address, ...problem }] : [];
  });
  expect(problems.filter(({ kind }) => kind !== 'nucleus-fault')).toEqual([]);
  expect(problems.length).toBeGreaterThan(400);
});
