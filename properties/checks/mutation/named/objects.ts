import type { NamedMutant } from '../source.js';

export const OBJECT_FAULTS: readonly NamedMutant[] = [
  {
    id: 'timeout-strands-waiters',
    description: 'A semaphore is not served when its first waiter times out, so smaller requests behind it sleep on.',
    project: 'Go x/sync',
    source: 'https://github.com/golang/go/issues/37852',
    edits: [{ file: 'wait.asm', label: 'WT_TIME_OUT', find: 'RZ', put: 'RET' }],
  },
  {
    id: 'count-rolls-over',
    description: 'SF$SEND has no upper limit, so a count that passes 65535 starts again from 0.',
    project: 'NuttX',
    source: 'https://github.com/apache/nuttx/pull/8321',
    edits: [{ file: 'semaphore.asm', label: 'SF$SEND', find: 'JC LK_RETURN', put: '' }],
  },
  {
    id: 'reset-leaves-waiters',
    description: 'SF$INIT sets the count and releases nobody.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/pull/32899',
    edits: [{ file: 'semaphore.asm', label: 'SF_RELEASE', find: 'JZ LK_OK', put: 'JMP LK_OK' }],
  },
  {
    id: 'queued-segment-sent-again',
    description: 'A segment that lies in a mailbox can be sent again, which overwrites its link.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/issues/56336',
    edits: [{ file: 'mailbox.asm', label: 'MB$SEND', find: 'JNZ LK_BAD_STATE', put: '' }],
  },
  {
    id: 'segment-stolen-from-waiter',
    description: 'MB$SEND queues the segment and wakes the receiver to fetch it, so another task can get there first.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/pull/4372',
    edits: [
      {
        file: 'mailbox.asm',
        label: 'MB_HAND_OVER',
        find: 'CALL WT_END_FIRST',
        // The result names the mailbox, moved below RAM so that it is taken for no segment.
        put: 'PUSH B / CALL MB_APPEND / POP B / MOV A,B / SUI 7FH / MOV D,A / MOV E,C / CALL WT_END_FIRST',
      },
      {
        file: 'mailbox.asm',
        label: 'MB_RECEIVE',
        find: 'RNZ',
        put: 'RM / JZ MB_NONE / ADI 7FH / MOV B,A / MOV C,L / JMP MB$RCNW / MB_NONE:',
      },
    ],
  },
  {
    id: 'small-ring-stays-stopped',
    description: 'The flow opens again only with two positions free, which a ring of one never has.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/pull/108626',
    edits: [
      {
        file: 'interrupt.asm',
        label: 'IT$ACKN',
        find: 'JNC IT_DONE',
        put: 'JNC IT_DONE / MOV A,M / CPI 2 / JZ IT_DONE',
      },
    ],
  },
  {
    id: 'overflow-masks-line',
    description: 'A signal that overflows the ring clears the gate, so emptying the ring does not bring the line back.',
    project: 'embassy',
    source: 'https://github.com/embassy-rs/embassy/pull/7014',
    edits: [
      {
        file: 'signal.asm',
        label: 'IT_FULL',
        find: 'INR M',
        put: `INR M / INX H / INX H / MVI M,LOW IT_IGNORE / INX H / MVI M,HIGH IT_IGNORE
          LXI H,EXCHANGE_GATE / DAD B / MVI M,0`,
      },
    ],
  },
  {
    id: 'connect-displaces-owner',
    description: 'Connecting to an exchange that is taken succeeds, and its task is disconnected without a word.',
    project: 'Kerla',
    source: 'https://github.com/nuta/kerla/pull/36',
    edits: [{ file: 'interrupt.asm', label: 'IT_CONNECT', find: 'JNZ IT_TAKEN', put: '' }],
  },
  {
    id: 'disconnect-disables-line',
    description: 'IT$DCON clears the gate, so the next task to connect finds the line off.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/pull/91390',
    adapted: 'Leaving the line on, the fault reported, is the rule in TERMES. The mutant does the opposite.',
    edits: [{ file: 'interrupt.asm', label: 'IT$DCON', find: 'RNZ', put: 'RNZ / PUSH B / CALL IT$DISA / POP B' }],
  },
];
