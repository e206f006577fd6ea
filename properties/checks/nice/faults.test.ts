// Each property is seen to break on a fault planted in the assembly, in a trial that our own code passes.

import { describe, expect, test } from 'vitest';
import { niceSources } from '../../../impl/nice/build.js';
import { niceMachine } from '../../../model/nice/machine.js';
import { Stations } from '../../../model/nice/station.js';
import { benchFor, onBoards, onMachines } from './check.js';
import { type OpenNetwork, play } from './play.js';
import { PROPERTY_NAMES, type PropertyName, violationsIn } from './properties.js';
import { burst, type Edit, editedNice } from './test-support.js';
import { type FaultBurst, round, send, type Trial, trialOf } from './trial.js';

const afterOneSend = (times: number, ...faults: FaultBurst[]) =>
  trialOf(round([send()]), round([send({ times })], { faults }));
const broken = (trial: Trial, open: OpenNetwork) => violationsIn(play(trial, open)).map(({ property }) => property);

const CORRUPTED = afterOneSend(1, burst({ kind: 'corrupted', at: 56, pattern: 0x8000 }, 'requests'));
const ANSWER_LOST = afterOneSend(1, burst({ kind: 'lost' }, 'answers'));
const ANSWERS_LOST = afterOneSend(2, burst({ kind: 'lost' }, 'answers', 5));
const OVERTAKEN = afterOneSend(3, burst({ kind: 'late', after: 9 }, 'requests'), burst({ kind: 'lost' }, 'all', 4));
const SLOW_READER = trialOf(round([send({ times: 3 })], { holds: [{ ticks: 20, turns: 0 }] }));
const PLAIN = trialOf(round([send()]));

const FAULTS: Record<PropertyName, [fault: string, Edit, Trial]> = {
  'only what was sent arrives': ['the CRC is ignored', ['driver.asm', 'NI_READ', 'ORA D|ORA E', ''], CORRUPTED],
  'a message arrives at most once': [
    'a repeat is judged again',
    ['receive.asm', 'NI_HANDLE', 'JZ NI_ANSWER', 'JNZ $+7|DCR M|JMP NI_NEW'],
    ANSWER_LOST,
  ],
  'messages arrive in order': [
    'an old number is taken for new',
    ['receive.asm', 'NI_HANDLE', 'JMP NI_ANSWER', 'JMP NI_NEW'],
    OVERTAKEN,
  ],
  'a send reported as delivered was': [
    'no probe follows a failed send',
    ['send.asm', 'NI_ASK', 'MVI M,0', ''],
    ANSWERS_LOST,
  ],
  'a send reported as refused never arrives': [
    'silence is taken for refusal',
    ['send.asm', 'NI_SERVE', 'NI_UNANSWERED', 'NI_UNREACHABLE'],
    ANSWERS_LOST,
  ],
  'a sender learns of failure': [
    'tries are not counted',
    ['send.asm', 'NI_SILENCE', 'JNZ NI_TRY', 'JMP NI_TRY'],
    trialOf(round([send({ to: 'absent' })])),
  ],
  'a status names a true cause': [
    'an empty pool is blamed on the mailbox',
    ['receive.asm', 'NI_JUDGE', 'NI_NO_SEGMENT', 'NI_NO_MAILBOX'],
    SLOW_READER,
  ],
  'a send gets through once the bus is sound': [
    'a probe for a lost message is not answered',
    ['receive.asm', 'NI_JUDGE', 'RZ', 'JNZ $+6|POP H|POP H|RET'],
    afterOneSend(1, burst({ kind: 'lost' }, 'requests', 5)),
  ],
  'no segment leaks': [
    'a segment is taken before the mailbox is checked',
    ['receive.asm', 'NI_JUDGE', 'RZ', 'RZ|LXI B,NI$POOL|LDA NI_INCOMING + FRAME_CODE|CPI 2|CNC MB$RCNW'],
    trialOf(round([send({ mailbox: 2 })])),
  ],
  'the code does what the machine does': [
    'there is one try too few',
    ['send.asm', 'NI_ASK', 'MOST_TRIES', 'MOST_TRIES - 1'],
    ANSWERS_LOST,
  ],
  'the code keeps the rules of the nucleus': [
    'the IT routine makes a call of tasks',
    ['driver.asm', 'NI$INTERRUPT', 'CC IT$SIGN', 'CC IT$ACKN'],
    PLAIN,
  ],
};

describe('on boards', () => {
  const ours = onBoards(benchFor(niceSources()));

  test.each(PROPERTY_NAMES.map((property) => [property, ...FAULTS[property]] as const))(
    '"%s" breaks if %s',
    (property, _, edit, trial) => {
      expect(broken(trial, ours)).toEqual([]);
      expect(broken(trial, onBoards(benchFor(editedNice(edit))))).toContain(property);
    },
  );

  test('a corruption that is a multiple of the polynomial goes unseen, as the manual says', () => {
    const frames = play(PLAIN, ours).frames;
    const forged = frames[2].map((byte, at) => byte ^ ([0x01, 0x10, 0x21][at - 7] ?? 0));
    const faults = [burst({ kind: 'intact' }, 'requests'), burst({ kind: 'preceded', by: forged }, 'requests')];
    expect(broken(trialOf(round([send()], { faults })), ours)).toContain('only what was sent arrives');
  });
});

describe('in the machines alone', () => {
  test.each([
    ['isDamaged', false, CORRUPTED, 'only what was sent arrives'],
    ['isOutOfStep', false, OVERTAKEN, 'messages arrive in order'],
    ['isSettled', true, ANSWERS_LOST, 'a send reported as delivered was'],
  ])('with %s always %s', (guard, answer, trial, property) => {
    const faulty = niceMachine.provide({ guards: { [guard]: () => answer } });
    expect(broken(trial, onMachines(new Stations(faulty)))).toContain(property);
  });
});
