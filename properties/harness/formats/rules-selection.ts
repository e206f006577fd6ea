// The rules that a user asks for: a kernel's name, with or without its slicing, or a file.

import { existsSync } from 'node:fs';
import { suggest } from '../../../emulator/toolchain/text/words.js';
import {
  CALL_NAMES,
  type CallName,
  InputError,
  PRESET_NAMES,
  PRESETS,
  type Preset,
  type PresetName,
  type Rules,
} from '../../../model/vocabulary/index.js';
import { readProbedCalls, readRules } from './index.js';

export interface SelectedRules {
  readonly rules: Rules;
  /** The calls that the kernel has; all, if absent. */
  readonly calls?: readonly CallName[];
  /** Whether the kernel can be built either way, and the user did not say which. `rules` then has slicing. */
  readonly eitherSlicing?: boolean;
}

/** `freertos`, `freertos:sliced`, `freertos:unsliced`, or else a file. A name wins, so a file of that name needs `./`. */
export function selectRules(text: string): SelectedRules {
  const [, written = '', slicing] = /^([^:.]+)(?::(sliced|unsliced))?$/.exec(text.toLowerCase()) ?? [];
  const name = PRESET_NAMES.find((each: PresetName) => [each, plain(PRESETS[each].title)].includes(plain(written)));
  if (name !== undefined && !/^[/\\]/.test(text)) return fromPreset(PRESETS[name], slicing);
  if (existsSync(text) || /[/\\.]/.test(text)) return { rules: readRules(text), calls: readProbedCalls(text) };
  throw new InputError(
    `${JSON.stringify(text)} is neither a known kernel nor a file of rules`,
    `${suggest(text, PRESET_NAMES, Infinity)}The kernels are ${PRESET_NAMES.join(', ')}; :sliced or :unsliced may follow.`,
  );
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[-/_ ]/g, '');
}

function fromPreset({ title, rules, calls, eitherSlicing }: Preset, slicing: string | undefined): SelectedRules {
  if (slicing === 'unsliced' && !eitherSlicing) {
    throw new InputError(`${title} always slices time`, 'Leave out :unsliced, or give the rules in a file.');
  }
  return {
    rules: { ...rules, timeSlicing: slicing !== 'unsliced' },
    ...(calls.length < CALL_NAMES.length && { calls }),
    eitherSlicing: eitherSlicing && slicing === undefined,
  };
}

/** Those of the permitted calls that the kernel has. Either may be absent, which stands for all. */
export function callsInCommon(
  permitted: readonly CallName[] | undefined,
  { calls }: Partial<SelectedRules> = {},
): readonly CallName[] | undefined {
  if (permitted === undefined || calls === undefined) return permitted ?? calls;
  const common = permitted.filter((call: CallName) => calls.includes(call));
  if (common.length > 0 || permitted.length === 0) return common;
  throw new InputError('the kernel of these rules has none of the chosen calls', `It has ${calls.join(', ')}.`);
}
