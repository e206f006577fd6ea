// The rules of kernels that have been tried, by name.

import { CALL_NAMES, type CallName, MANAGER_CALLS } from './calls.js';
import { differingRules, type Rules, TERMES_RULES } from './rules.js';

export interface Preset {
  /** The kernel's name as its makers spell it. */
  readonly title: string;
  /** With slicing. A choice that concerns only calls which the kernel lacks has TERMES's value. */
  readonly rules: Rules;
  /** Whether the kernel can also be built without time slicing. */
  readonly eitherSlicing: boolean;
  /** The calls that the kernel has. */
  readonly calls: readonly CallName[];
}

const LACKED_BY_ALL: readonly CallName[] = ['SF$RCAW', 'MB$RCAW', ...MANAGER_CALLS.interrupt];

function preset(
  title: string,
  choices: Partial<Rules>,
  lacks: readonly CallName[],
  eitherSlicing: boolean = true,
): Preset {
  return {
    title,
    rules: { ...TERMES_RULES, preemption: true, tieBreak: 'free', mailboxCapacity: 4, resend: 'ok', ...choices },
    eitherSlicing,
    calls: CALL_NAMES.filter((name: CallName) => !lacks.includes(name) && !LACKED_BY_ALL.includes(name)),
  };
}

const TABLE = {
  termes: { title: 'TERMES', rules: TERMES_RULES, eitherSlicing: false, calls: CALL_NAMES },
  freertos: preset(
    'FreeRTOS',
    {
      waiterOrder: 'priorityAtEntry',
      semaphoreGrant: 'retry',
      mailboxGrant: 'retry',
      suspendedWaiter: 'restarts',
      secondSuspend: 'ok',
      strayResume: 'ok',
    },
    ['SF$INIT'],
  ),
  threadx: preset('ThreadX', { secondSuspend: 'ok' }, ['TS$WAIT', 'SF$INIT']),
  ucos: preset('uC/OS-III', { waiterOrder: 'priority', secondSuspend: 'nests', passedDeadline: 'sleeps' }, []),
  chibios: preset('ChibiOS', { mailboxGrant: 'reserve', passedDeadline: 'sleeps' }, ['TS$SUSP', 'TS$RESM', 'TS$SPRI']),
  rtx: preset(
    'RTX',
    { waiterOrder: 'priority', suspendedWaiter: 'aborts', secondSuspend: 'ok', strayResume: 'wakes' },
    ['SF$INIT'],
  ),
  rtthread: preset('RT-Thread', { waiterOrder: 'priorityAtEntry', mailboxGrant: 'retry' }, ['TS$SUSP', 'TS$RESM']),
  atomthreads: preset(
    'Atomthreads',
    { waiterOrder: 'priority', mailboxGrant: 'retry' },
    ['TS$SUSP', 'TS$RESM', 'TS$WAIT', 'TS$SPRI', 'SF$INIT'],
    false,
  ),
};

export type PresetName = keyof typeof TABLE;

export const PRESETS: Readonly<Record<PresetName, Preset>> = TABLE;
export const PRESET_NAMES: readonly PresetName[] = Object.keys(PRESETS) as PresetName[];

/** The kernel whose rules these are, whatever their slicing if it can be built either way. */
export function presetWith(rules: Rules): PresetName | undefined {
  return PRESET_NAMES.find((name: PresetName) =>
    differingRules(rules, PRESETS[name].rules).every((rule) => rule === 'timeSlicing' && PRESETS[name].eitherSlicing),
  );
}

/** Such as "FreeRTOS without time slicing". Rules that have no name are told by how they differ from TERMES's. */
export function nameRules(rules: Rules): string {
  const name = presetWith(rules);
  if (name === undefined)
    return differingRules(rules)
      .map((rule) => `${rule}: ${rules[rule]}`)
      .join(', ');
  const { title, eitherSlicing } = PRESETS[name];
  return eitherSlicing ? `${title} ${rules.timeSlicing ? 'with' : 'without'} time slicing` : title;
}

/** The same, for the middle of a sentence. */
export function describeRules(rules: Rules): string {
  return presetWith(rules) ? `the rules of ${nameRules(rules)}` : `the rules { ${nameRules(rules)} }`;
}
