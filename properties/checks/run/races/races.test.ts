import { describe, expect, it } from 'vitest';
import { Run, type RunOptions } from '../run.js';
import { imageOf } from '../test-support.js';

const OBJECTS = {
  semaphores: [
    { name: 'one', count: 1 },
    { name: 'two', count: 2 },
    { name: 'none' },
    { name: 'back' },
    { name: 'full', count: 65_535 },
  ],
  segments: [{ name: 'seg', size: 2 }],
  mailboxes: [{ name: 'box' }],
  exchanges: [{ name: 'ring', size: 2, low: 1, high: 2, disable: 'PACE', enable: 'PACE' }],
};
const DATA =
  'EXTRN ONE, TWO, NONE, BACK, FULL, SEG, BOX, RING | DSEG | N: DW 0 | FLAG: DB 0 | PUT: DB 0 | GET: DB 0 | BUF: DS 2 | CSEG';
const call = (op, bc, de = 1) => `LXI B,${bc} | LXI D,${de} | CALL ${op}`;
const [take, give] = ['SF$RCIW', 'SF$SEND'].map(
  (op) =>
    (name, units = 1) =>
      call(op, name, units),
);
const nap = (ticks = 1) => call('TS$DLAY', ticks);
const ring = (op) => call(`IT$${op}`, 'RING');
const BUMP = 'LHLD N | INX H | SHLD N';
const STOP = nap(1000);
const slot = (cursor) => `LXI H,${cursor} | MOV A,M | INR M | ANI 1 | MOV E,A | MVI D,0 | LXI H,BUF | DAD D`;
const mask = (bits) => `MVI A,${8 + bits} | SIM`;

/** Each body is a task's loop, and `;` joins its parts. The routine's device asks every 7,000 T-states once it is on. */
function outcome(bodies: string[], routine?: string, options: RunOptions = {}) {
  const tasks = bodies.map((_, index) => ({ name: `t${index}`, entry: `BODY${index}` }));
  const code = bodies.map((body, at) => `PUBLIC BODY${at} | EXTRN T${at} | BODY${at}: ${body} | JMP BODY${at}`);
  const rest = `PUBLIC SERVE, PACE | SERVE: IN 20H | ${routine ?? ''} | RET | PACE: RET`;
  const source = [DATA, ...code, rest].join('|').replaceAll(';', '|');
  const run = new Run(imageOf({ tasks, ...OBJECTS, interrupts: { rst65: 'SERVE' } }, source), {
    races: true,
    ...options,
  });
  const line = run.board.line('rst65');
  const alarm = run.board.alarm(() => line.set(true));
  const serve = () => {
    line.set(false);
    alarm.set(run.cpu.cycles + 7000);
    return 0;
  };
  run.board.attach(0x20, 1, { read: serve });
  if (routine) alarm.set(20_000);
  run.runTicks(12);
  return run.result();
}

const twice = (body) => [body, body];
const reader = (inside, after = 'NOP') =>
  `${ring('CNIW')}; NEXT: ${ring('TSIW')}; ${slot('GET')}; PUSH H; ${inside}; ${ring('ACKN')}; POP H; ${after}; JMP NEXT`;
const FILL = `${ring('SIGN')}; ORA A; RNZ; ${slot('PUT')}; MOV M,A`;
const LOCAL = `PUSH B; LXI H,0; DAD SP; SHLD N; ${give('NONE')}`;
const USE_LOCAL = `${take('NONE')}; LHLD N; INR M; ${give('BACK')}; ${STOP}`;
const awaitFlag = (read) => `${nap()}; ${read}; ORA A; JZ BODY1`;

type Case = [name: string, bodies: string[], routine?: string];

const SOUND: Case[] = [
  ['a lock', twice(`${take('ONE')}; ${BUMP}; ${give('ONE')}`)],
  ['a lock that is held across a tick', [0, 1, 2].map(() => `${take('ONE')}; ${BUMP}; ${nap()}; ${give('ONE')}`)],
  ['reading alone', twice('LHLD N')],
  ['neighbouring bytes', ['LXI H,N; INR M', 'LXI H,N+1; INR M']],
  ['a word loaded for its low byte', ['LHLD FLAG; MVI H,0; LHLD FLAG; MOV C,L', 'STA PUT']],
  [
    'readers and a writer',
    [...twice(`${take('TWO')}; LHLD N; ${give('TWO')}`), `${take('TWO', 2)}; ${BUMP}; ${give('TWO', 2)}`],
  ],
  [
    'a wake-up by SF$INIT',
    [...twice(`${take('NONE')}; LHLD N; ${STOP}`), `${BUMP}; ${call('SF$INIT', 'NONE', 0)}; ${STOP}`],
  ],
  ['units from SF$INIT', [`${BUMP}; ${call('SF$INIT', 'NONE')}; ${STOP}`, `${take('NONE')}; ${BUMP}; ${STOP}`]],
  ['a payload', [`STA SEG+4; ${call('MB$SEND', 'BOX', 'SEG')}; ${STOP}`, `${call('MB$RCIW', 'BOX')}; LDA SEG+4`]],
  ['a connection', twice(`${ring('CNIW')}; ${BUMP}; ${ring('DCON')}`)],
  [
    'what is written before a suspend',
    [`STA PUT; ${call('TS$SUSP', 'T0')}; ${STOP}`, `${call('TS$RESM', 'T0')}; LDA PUT; ${STOP}`],
  ],
  [
    'what is written before a resume',
    [`${call('TS$SUSP', 'T0')}; LHLD N; ${STOP}`, `${BUMP}; ${call('TS$RESM', 'T0')}; ${STOP}`],
  ],
  ['interrupts off on all sides', twice(`DI; ${BUMP}; EI`), BUMP],
  [
    'a flag under DI',
    [`${BUMP}; DI; MVI A,1; STA FLAG; EI; ${STOP}`, `${awaitFlag('DI; LDA FLAG; EI')}; ${BUMP}; ${STOP}`],
  ],
  ['a masked routine', [`${mask(3)}; ${BUMP}; ${mask(1)}`], BUMP],
  ['a start before IT$ENAB', [`${BUMP}; ${ring('CNIW')}; ${ring('ENAB')}; ${STOP}`], BUMP],
  ['a start before the device is on', [`${BUMP}; OUT 21H; ${STOP}`], BUMP],
  ['a ring', [reader('MOV A,M')], FILL],
  ['a ring that overflows', [reader(`MOV A,M; ${nap(2)}`)], FILL],
  ['a local that is lent', [`${LOCAL}; ${take('BACK')}; POP B; ${STOP}`, USE_LOCAL]],
];

const FAULTY: [variable: string, ...Case][] = [
  ['N', 'no lock', twice(`${BUMP}; ${nap()}`)],
  ['N', 'two locks', [`${take('ONE')}; ${BUMP}; ${give('ONE')}`, `${take('TWO', 2)}; ${BUMP}; ${give('TWO', 2)}`]],
  ['N', 'a lock with two units', twice(`${take('TWO')}; ${BUMP}; ${give('TWO')}; ${nap()}`)],
  ['N', 'the high byte of a word', ['LHLD N', 'STA N+1']],
  ['N', 'a receive that fails', [`${BUMP}; ${give('NONE')}; ${STOP}`, `${call('SF$RCNW', 'NONE', 2)}; LHLD N`]],
  ['N', 'a timeout', [`${BUMP}; ${give('NONE')}; ${STOP}`, `LXI H,NONE; PUSH H; ${call('SF$RCRW', 2)}; LHLD N`]],
  ['N', 'a send that overflows', [`${BUMP}; ${give('FULL')}; ${STOP}`, `${take('FULL', 65_535)}; LHLD N`]],
  [
    'N',
    'units that SF$INIT dropped',
    [`${BUMP}; ${give('NONE')}; ${STOP}`, `${call('SF$INIT', 'NONE')}; ${take('NONE')}; LHLD N; ${STOP}`],
  ],
  ['N', 'a resume that fails', [`${BUMP}; ${call('TS$RESM', 'T1')}; ${STOP}`, 'LHLD N']],
  ['N', 'a delay in place of a lock', [`${BUMP}; ${STOP}`, `${nap(3)}; LHLD N`]],
  ['N', 'interrupts off on one side', [`DI; ${BUMP}; EI`, BUMP]],
  ['N', 'sections about something else', [`${BUMP}; DI; STA PUT; EI; ${STOP}`, `DI; STA GET; EI; LHLD N; ${STOP}`]],
  ['N', 'a routine', [`${nap(3)}; LHLD N; ${STOP}`], BUMP],
  ['N', 'the wrong mask', [`${mask(1)}; ${BUMP}; ${mask(0)}`], BUMP],
  ['BUF', 'a position read after IT$ACKN', [reader('NOP', 'MOV A,M')], FILL],
  [
    'the payload of segment seg',
    'a write after the send',
    [`${call('MB$SEND', 'BOX', 'SEG')}; STA SEG+4; ${STOP}`, `${call('MB$RCIW', 'BOX')}; LDA SEG+4`],
  ],
  ['the stack of task t0', 'a local that is given up too soon', [`${LOCAL}; POP B; ${STOP}`, USE_LOCAL]],
];

describe('races', () => {
  it.each(SOUND)('none with %s', (_, bodies, routine) => {
    const { ok, problem, races } = outcome(bodies, routine, { seed: 1 });
    expect({ ok, problem: problem?.message, races }).toEqual({ ok: true, races: [] });
  });

  it.each(FAULTY)('one on %s with %s', (variable, _, bodies, routine) => {
    const { ok, problem, races = [] } = outcome(bodies, routine);
    expect([ok, problem?.kind, [...new Set(races.map((race) => race.variable))]]).toEqual([
      false,
      'data-race',
      [variable],
    ]);
  });

  it('each pair of lines is named once', () => {
    const { races = [] } = outcome([BUMP, 'JMP BODY0', 'JMP BODY0']);
    const pairs = races.map(({ first, second }) => [first.place.symbol, second.place.symbol].sort().join());
    expect(pairs.sort()).toEqual(['BODY0+4,BODY0+4', 'BODY0,BODY0+4']);
  });

  it('a byte that is declared shared is no race, and gives order', () => {
    const bodies = [`${BUMP}; MVI A,1; STA FLAG; ${STOP}`, `${awaitFlag('LDA FLAG')}; LHLD N; ${STOP}`];
    const variables = (shared) => outcome(bodies, undefined, { shared }).races?.map(({ variable }) => variable);
    expect([variables([]), variables(['flag']), variables(['N'])]).toEqual([['FLAG', 'N'], [], ['FLAG']]);
    expect(() => variables(['FLAGG'])).toThrow('Did you mean FLAG?');
    expect(() => variables(['100H'])).toThrow('no bytes of RAM');
  });
});
