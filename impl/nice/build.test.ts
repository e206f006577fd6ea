import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { CPU_HZ } from '../../emulator/board/index.js';
import { INTACT, Serbus } from '../../emulator/serbus/index.js';
import { memoryReader } from '../../emulator/toolchain/text/files.js';
import { codeOf, decode, KIND, OUTCOME_NAMES } from '../../model/nice/frames.js';
import { Run } from '../../properties/checks/run/run.js';
import type { BuiltImage } from '../nucleus/build/description.js';
import { buildWithNice, niceSources } from './build.js';

const POOL = 'SEGMENT FREE, 66\nMAILBOX NI$POOL, FREE';
const TABLE = 'PUBLIC NI$MAILBOXES';

/** Station 0 sends one empty message to station 1, and prints the status. */
function build(objects: string, publics = TABLE) {
  const read = memoryReader({
    'system.asm': `SYSTEM\nTASK USER, START\nSEGMENT LETTER, 2\nMAILBOX INBOX\n${objects}\nENDSYSTEM\nEND`,
    'user.asm': `$INCLUDE(termes.inc)\n$INCLUDE(nice.inc)
      PUBLIC START, SHARED
      ${publics}
      EXTRN USER, LETTER, INBOX
      CSEG
      NI$MAILBOXES: DB 1
      DW INBOX
      SHARED: CALL NI$INTERRUPT
      RET
      START: CALL NI$STATION
      ORA A
      JNZ REST
      STA LETTER + NI_LENGTH
      LXI H,1
      PUSH H
      MOV C,A
      LXI D,LETTER
      CALL NI$SEND
      OUT 40H
      REST: LXI B,USER
      CALL TS$SUSP
      END`,
  });
  return buildWithNice({ system: { file: 'system.asm' }, files: ['user.asm'], read });
}

function twoBoards(image: BuiltImage) {
  const bus = new Serbus();
  const statuses: number[] = [];
  const start = (station: number) => {
    const run = new Run(image);
    run.board.attach(0x40, 1, { write: (_, status) => statuses.push(status) });
    bus.connect(station, run.board, run);
    return () => run.state()?.mailboxes.find(({ name }) => name === 'INBOX')?.segments;
  };
  start(0);
  return { bus, statuses, start, inbox: start(1) };
}

describe('a program with NICE', () => {
  test.each(['RST55 SHARED', 'TICKMS 1', 'TICKMS 1024'])('sends with no retry under %s', (setting) => {
    const { bus, statuses, inbox } = twoBoards(build(`${POOL}\n${setting}`));
    bus.run(CPU_HZ / 10);
    expect([statuses, inbox(), bus.frames]).toEqual([[codeOf('delivered')], ['FREE'], 4]);
  });

  test('gets no message again after a restart between the message and its answer', () => {
    const { bus, statuses, start, inbox } = twoBoards(build(POOL));
    bus.fateOf = (frame) => (decode(frame).kind === KIND.answer && bus.frames === 4 ? { kind: 'lost' } : INTACT);
    bus.run(CPU_HZ / 25);
    expect([statuses, inbox()]).toEqual([[], ['FREE']]);
    const inboxAfterwards = start(1);
    bus.run(CPU_HZ / 10);
    expect([statuses, inboxAfterwards()]).toEqual([[codeOf('restarted')], []]);
  });

  test.each([
    ['', TABLE, 'system.asm: has no mailbox NI$POOL'],
    ['SEMAPHORE NI$POOL', TABLE, 'system.asm: has no mailbox NI$POOL'],
    [POOL.replace('66', '65'), TABLE, 'the segment FREE in NI$POOL is too small'],
    [POOL, '', 'NICE needs the table NI$MAILBOXES'],
  ])('is refused with %j and %j', (objects, publics, message) => {
    expect(() => build(objects, publics)).toThrow(message);
  });
});

test('NICE names nothing of the nucleus but by termes.inc, and never turns interrupts off', () => {
  const { 'objects.mac': _, ...sources } = niceSources();
  const code = Object.values(sources).join('\n').replace(/;.*/g, '');
  const listed = (pattern: RegExp) => new Set([...code.matchAll(pattern)].flatMap(([, names]) => names.split(',')));
  expect([...listed(/EXTRN(.*)/g)].filter((name) => !/^\s*NI[_$]/.test(name))).toEqual([]);
  expect(listed(/\$INCLUDE\((.*)\)/g)).toEqual(new Set(['frame.inc', 'termes.inc', 'nice-message.inc']));
  expect(code).not.toMatch(/\b(DI|EI|SIM|SPHL)\b/);
});

test.each(OUTCOME_NAMES)('the declarations give %s its code', (outcome) => {
  const words = outcome.replace(/[A-Z]/g, ' $&').toUpperCase().split(' ');
  const text = (name: string) => readFileSync(`impl/nucleus/build/include/${name}`, 'utf8');
  expect(text('nice-message.inc')).toMatch(new RegExp(`NI_${words.join('_')} +EQU ${codeOf(outcome)} `));
  expect(text('nice.plm')).toContain(`NI$${words.join('$')} LITERALLY '${codeOf(outcome)}'`);
});
