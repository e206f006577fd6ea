import type { NamedMutant } from '../source.js';

export const TASK_FAULTS: readonly NamedMutant[] = [
  {
    id: 'wake-up-lifts-suspension',
    description: 'The end of a sleep also ends a suspension, so the task runs without having been resumed.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/pull/20947',
    edits: [
      {
        file: 'wait.asm',
        label: 'WT_TIME_OUT',
        find: 'MOV A,M',
        put: 'MOV A,M / JNZ WT_WAS_QUEUED / ANI IS_SUSPENDED - 1 / MOV M,A / WT_WAS_QUEUED:',
      },
    ],
  },
  {
    id: 'resume-aborts-wait',
    description: 'Resuming a waiter that nobody suspended ends its wait with timeout, even one with no limit.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/issues/29244',
    edits: [
      {
        file: 'task.asm',
        label: 'TS$RESM',
        find: 'JC LK_BAD_STATE',
        put: `JNC TS_WAS_SUSPENDED
          ANI IS_QUEUED / JZ LK_BAD_STATE
          EXTRN WT_END / MOV L,C / LXI D,ST_TIMEOUT / CALL WT_END / JMP LK_BAD_STATE
          TS_WAS_SUSPENDED:`,
      },
    ],
  },
  {
    id: 'resume-cuts-sleep-short',
    description: 'A sleeper that is suspended and resumed wakes at once, ahead of the time that it reckons from.',
    project: 'FreeRTOS',
    source: 'https://github.com/FreeRTOS/FreeRTOS-Kernel/issues/1349',
    adapted: 'TERMES has no periodic wait with a reference time. The mutant has the early wake-up that would skew one.',
    edits: [
      {
        file: 'task.asm',
        label: 'TS$RESM',
        find: 'CZ SCH_JOIN',
        put: `PUSH PSW / CZ SCH_JOIN / POP PSW
          EXTRN WT_GRANT / ANI IS_TIMED + IS_QUEUED / CPI IS_TIMED / CZ WT_GRANT`,
      },
    ],
  },
  {
    id: 'priority-change-unlinks-head',
    description: 'Changing the priority of a ready task takes the first task off its old chain, whoever that is.',
    project: 'RIOT',
    source: 'https://github.com/RIOT-OS/RIOT/issues/21262',
    edits: [
      {
        file: 'task.asm',
        label: 'TS_MOVE',
        find: 'CALL SCH_QUIT',
        put: 'MOV L,M / MVI H,HIGH READY_HEADS / MOV L,M / CALL SCH_QUIT',
      },
    ],
  },
  {
    id: 'lowering-priority-dispatches',
    description: 'A task that lowers its own priority gives up the CPU there and then.',
    project: 'Phoenix-RTOS',
    source: 'https://github.com/phoenix-rtos/phoenix-rtos-kernel/pull/669',
    adapted: 'Keeping the CPU, the fault reported, is the rule in TERMES. The mutant does the opposite.',
    edits: [
      { file: 'task.asm', label: 'TS_MOVE', find: 'PUSH H', put: 'MOV A,M / CMP E / PUSH PSW / PUSH H' },
      {
        file: 'task.asm',
        label: 'TS_MOVE',
        find: 'JNZ LK_OK',
        put: `JNZ LK_OK
          POP PSW / MOV A,L / JNC TS_RAISED
          MVI H,HIGH TASK_VALUE_LO / MVI M,ST_OK / INR H / MVI M,0 / JMP LK_BLOCK
          TS_RAISED:`,
      },
    ],
  },
  {
    id: 'preemption-renews-turn',
    description: 'A task that loses the CPU to a higher class stays first in its own, so its equals can starve.',
    project: 'CMSIS RTX',
    source: 'https://github.com/ARM-software/CMSIS_5/issues/228',
    edits: [
      {
        file: 'scheduler.asm',
        label: 'SCH_TICK',
        find: 'DCR B',
        put: `DCR B / MOV E,A
          LHLD CURSOR / MOV A,M / CMP C / JNC SCH_TURN
          MOV L,A / MOV H,B / MOV A,M / ORA A / JNZ SCH_READ_ROW
          SCH_TURN: / MOV A,E`,
      },
    ],
  },
];
