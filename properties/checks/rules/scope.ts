// Turns what a user said of a kernel's rules into what is to be checked, by asking the kernel for the rest.

import {
  CALL_NAMES,
  type CallName,
  InputError,
  type Kernel,
  needsStrictPriority,
  type Rules,
} from '../../../model/vocabulary/index.js';
import { startAdapter } from '../../harness/adapter/client.js';
import { callsInCommon, type SelectedRules, selectRules } from '../../harness/formats/rules-selection.js';
import { callsUnder } from '../../harness/generation/domain.js';
import type { SubjectSpec } from '../verify/subject.js';
import { type Findings, inferRules } from './infer.js';
import { asProbed, type Probed, Prober } from './prober.js';
import { slicesTime, surveyCalls, takesInterruptSends } from './survey.js';

type Candidate = Kernel | NonNullable<SubjectSpec['adapter']>;

export const AUTO: string = 'auto';

export interface RulesScope {
  readonly rules: Rules;
  /** Absent for all. */
  readonly calls?: readonly CallName[];
  /** Absent unless the kernel has no sends from interrupts. */
  readonly interrupts?: false;
  readonly learned?: Learned;
}

/** What probes showed of the kernel. */
export interface Learned {
  readonly lacks: readonly CallName[];
  /** Only if the rules were inferred. */
  readonly findings?: Findings;
}

export async function probing<Value>(kernel: Candidate, work: (probed: Probed) => Promise<Value>): Promise<Value> {
  if ('boot' in kernel) return work(asProbed(kernel));
  const adapter = startAdapter(kernel.command, { timeoutMs: kernel.timeoutMs });
  try {
    return await work(adapter);
  } finally {
    await adapter.close();
  }
}

/** `given` is as `--rules` takes it, or the rules themselves. */
export async function scopeUnder(
  given: string | Rules,
  kernel: Candidate | undefined,
  permitted: readonly CallName[] | undefined,
): Promise<RulesScope> {
  if (given === AUTO) {
    if (kernel === undefined)
      throw new InputError('--rules auto has no kernel to probe', 'Give yours with --adapter, or name the rules.');
    const findings = await probing(kernel, (probed: Probed) => inferRules(probed, permitted));
    const { rules, lacks, interrupts } = findings.inference;
    return { rules, ...less(permitted, lacks, interrupts), learned: { lacks, findings } };
  }
  const selected: SelectedRules = typeof given === 'string' ? selectRules(given) : { rules: given };
  const calls = callsInCommon(permitted, selected);
  if (kernel === undefined) return { rules: selected.rules, calls };
  return probing(kernel, async (probed: Probed): Promise<RulesScope> => {
    const prober = new Prober(probed);
    const rules = selected.eitherSlicing
      ? { ...selected.rules, timeSlicing: await slicesTime(prober) }
      : selected.rules;
    // Only an adapter can answer that it lacks something.
    if ('boot' in kernel) return { rules, calls };
    const { works, lacks } = await surveyCalls(prober, callsUnder(rules, calls));
    const interrupts = !needsStrictPriority(rules) || (await takesInterruptSends(prober, works));
    return { rules, ...less(calls, lacks, interrupts), learned: { lacks } };
  });
}

function less(
  permitted: readonly CallName[] | undefined,
  lacks: readonly CallName[],
  interrupts: boolean,
): Pick<RulesScope, 'calls' | 'interrupts'> {
  const left = (permitted ?? CALL_NAMES).filter((call: CallName) => !lacks.includes(call));
  if (permitted?.length && left.length === 0)
    throw new InputError('the kernel lacks all of the chosen calls', 'Choose others, or tick for ticks alone.');
  return { calls: lacks.length > 0 ? left : permitted, ...(!interrupts && { interrupts }) };
}
