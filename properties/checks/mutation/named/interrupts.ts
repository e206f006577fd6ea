// Faults that show only when an interrupt comes inside a call, or inside the nucleus's own work.

import type { NamedMutant } from '../source.js';

export const INTERRUPT_FAULTS: readonly NamedMutant[] = [
  {
    id: 'wait-ends-twice',
    description: 'A tick that comes as a waiter is granted, just before its timer stops, makes it ready a second time.',
    project: 'RT-Thread',
    source: 'https://github.com/RT-Thread/rt-thread/issues/11622',
    adapted:
      'In TERMES no interrupt can grant a wait that has a limit. In the mutant the timeout interrupts the grant.',
    edits: [
      {
        file: 'wait.asm',
        label: 'WT_END',
        find: 'CNZ TM_STOP',
        put: `JZ WT_STOPPED
          LDA TICK_DUE / ORA A / JZ WT_STOP
          MOV C,L / LHLD CLOCK / INX H / XCHG / MOV L,C
          MVI H,HIGH TASK_DEADLINE_LO / MOV A,M / CMP E / JNZ WT_STOP
          INR H / MOV A,M / CMP D / CZ SCH_JOIN
          WT_STOP: / CALL TM_STOP
          WT_STOPPED:`,
      },
    ],
  },
  {
    id: 'receive-in-two-parts',
    description: 'A receiver picks its segment before it takes the lock, so one that preempts it gets the same one.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/pull/30987',
    adapted: 'A TERMES message is one segment, never a chain. The mutant has the cause: a receive that is not atomic.',
    edits: [
      {
        file: 'mailbox.asm',
        label: 'MB_TAKE',
        find: 'LOCK',
        put: `LXI H,MAILBOX_FIRST + 1 / DAD B / MOV L,M / DCR L / JZ MB_SEEMS_EMPTY
          INR L / MOV D,L / LXI H,MAILBOX_FIRST / DAD B / MOV E,M
          LOCK / LXI H,MAILBOX_FIRST / DAD B / JMP MB_PICKED
          MB_SEEMS_EMPTY: / LOCK`,
      },
      { file: 'mailbox.asm', label: 'MB_UNLINK', find: 'MOV E,M', put: 'MOV E,M / MB_PICKED:' },
    ],
  },
  {
    id: 'wake-up-before-sleep',
    description:
      'IT$TSIW asks to be woken before it takes the lock, so a signal can wake it while it is still running.',
    project: 'RIOT',
    source: 'https://github.com/RIOT-OS/RIOT/issues/25',
    edits: [
      { file: 'interrupt.asm', label: 'IT$TSIW', find: 'LOCK', put: '' },
      { file: 'interrupt.asm', label: 'IT$TSIW', find: 'EI', put: 'EI / LOCK' },
    ],
  },
  {
    id: 'wake-up-sees-outgoing-task',
    description: 'A signal during the switch to idle takes the outgoing task for running, and so does not dispatch.',
    project: 'Mynewt',
    source: 'https://github.com/apache/mynewt-core/pull/2650',
    edits: [
      {
        file: 'scheduler.asm',
        label: 'SCH_IDLE',
        find: 'STA RUNNING',
        put: `LDA WAKE_HEAD / ORA A / JZ SCH_SWITCHED
          LHLD RUNNING / MOV A,L / ORA A / JZ SCH_SWITCHED
          MOV E,M / INR H / MOV D,M
          SCH_SWITCHED: / STA RUNNING`,
      },
    ],
  },
  {
    id: 'signal-enables-interrupts',
    description:
      'IT$SIGN turns interrupts on when it has woken a task, in the middle of the IT routine that called it.',
    project: 'RIOT',
    source: 'https://github.com/RIOT-OS/RIOT/pull/698',
    edits: [{ file: 'signal.asm', label: 'IT_FILL', find: 'IT_TELL:', put: 'EI / IT_TELL:' }],
  },
  {
    id: 'interrupt-frames-pile-up',
    description: 'Interrupts come on before the last of a frame is popped, so a burst leaves a word behind for each.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/issues/109768',
    edits: [{ file: 'scheduler.asm', label: 'SCH_LEAVE', find: 'POP PSW / EI', put: 'EI / POP PSW' }],
  },
];
