import type { NamedMutant } from '../source.js';

export const TIME_FAULTS: readonly NamedMutant[] = [
  {
    id: 'deadline-by-magnitude',
    description: 'A deadline counts as reached when it is not above the clock, so one past the wrap expires early.',
    project: 'EoS',
    source: 'https://github.com/embeddedos-org/eos/pull/63',
    edits: [
      {
        file: 'time.asm',
        label: 'TM_EXPIRE',
        find: 'CMP M / RNZ / INR H / LDA CLOCK + 1 / CMP M / RNZ',
        put: 'SUB M / INR H / LDA CLOCK + 1 / SBB M / RC',
      },
    ],
  },
  {
    id: 'deadline-zero-is-never',
    description: 'A deadline of 0 stands for no limit, so a wait that should end as the clock wraps never does.',
    project: 'EoS',
    source: 'https://github.com/embeddedos-org/eos/pull/63',
    edits: [
      {
        file: 'wait.asm',
        label: 'WT_TICKS_LEFT',
        find: 'JZ WT_PASSED',
        put: `JZ WT_PASSED
          PUSH H / DAD D / MOV A,H / ORA L / POP H / JNZ WT_HAS_DEADLINE
          MOV A,B / ANI FORM_IW / MOV B,A / LHLD RUNNING / JMP WT_BEGIN
          WT_HAS_DEADLINE:`,
      },
    ],
  },
  {
    id: 'past-limit-is-far-future',
    description: 'The distance to an absolute limit is taken as unsigned, so one just missed is almost a wrap away.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/pull/108847',
    edits: [{ file: 'wait.asm', label: 'WT_WAIT', find: 'JM WT_PASSED', put: '' }],
  },
  {
    id: 'absolute-wait-ends-early',
    description: 'Every wait with an absolute limit ends one tick before it.',
    project: 'Zephyr',
    source: 'https://github.com/zephyrproject-rtos/zephyr/pull/32505',
    edits: [
      { file: 'wait.asm', label: 'WT_WAIT', find: 'JM WT_PASSED', put: 'JM WT_PASSED / ORA E / JZ WT_PASSED / DCX D' },
    ],
  },
  {
    id: 'cancel-loses-interval',
    description: 'When a timed wait ends early, its distance from the one before comes off all deadlines behind it.',
    project: 'ETL',
    source: 'https://github.com/ETLCPP/etl/pull/1484',
    edits: [
      {
        file: 'time.asm',
        label: 'TM_STOP',
        find: 'JMP CH_REMOVE',
        put: `PUSH H / PUSH D / LDAX D / MOV B,A / MOV C,L
          LHLD CLOCK / XCHG / CMP C / JZ TM_INTERVAL
          MVI H,HIGH TASK_TIME_PREV / MOV L,C / MOV L,M / MVI H,HIGH TASK_DEADLINE_LO / MOV E,M / INR H / MOV D,M
          TM_INTERVAL: ; in whole rounds of the chains, so that no task has to change its chain
          MVI H,HIGH TASK_DEADLINE_LO / MOV L,C / MOV A,M / SUB E / MOV E,A / INR H / MOV A,M / SBB D / MOV D,A
          LDA WB_CONFIG + CONFIG_TIME_MASK / CMA / ANA E / MOV E,A
          TM_BRING_FORWARD:
          MVI H,HIGH TASK_TIME_NEXT / MOV A,M / CMP B / JZ TM_CANCEL
          MOV L,A / MVI H,HIGH TASK_DEADLINE_LO / MOV A,M / SUB E / MOV M,A / INR H / MOV A,M / SBB D / MOV M,A
          JMP TM_BRING_FORWARD
          TM_CANCEL:
          POP D / POP H / JMP CH_REMOVE`,
      },
    ],
  },
  {
    id: 'sleep-keeps-old-result',
    description: 'The end of a sleep sets no result, so the task gets whatever an earlier call left there.',
    project: 'ThreadX',
    source: 'https://github.com/eclipse-threadx/threadx/pull/725',
    edits: [
      {
        file: 'wait.asm',
        label: 'WT_TIME_OUT',
        find: 'MOV E,A',
        put: 'MOV E,A / JNZ WT_HAS_RESULT / MVI H,HIGH TASK_VALUE_LO / MOV E,M / WT_HAS_RESULT:',
      },
      // Else the guard against reading unwritten RAM would give it away at the first sleep.
      { file: 'wboot.asm', label: 'WB_TASK', find: 'XRA A', put: 'XRA A / STAX D / MVI D,HIGH TASK_VALUE_LO' },
    ],
  },
];
