import {
  describeRule,
  PRESETS,
  type PresetName,
  RULE_NAMES,
  type RuleName,
  type Rules,
  TERMES_RULES,
} from '../../../model/vocabulary/index.js';
import type { Inference } from '../../../properties/checks/rules/result.js';
import { counted } from '../../text/numbers.js';
import { formatTable } from '../../text/plain.js';

const ALL: Intl.ListFormat = new Intl.ListFormat('en-GB');
const ANY: Intl.ListFormat = new Intl.ListFormat('en-GB', { type: 'disjunction' });

export function formatInference(inference: Inference): string {
  const { rules, undecided, lacks, interrupts, presets, probes } = inference;
  const othersOf = (name: RuleName): string[] =>
    undecided.flatMap((change: Partial<Rules>) =>
      name in change ? [name === 'mailboxCapacity' ? 'any number' : String(change[name])] : [],
    );
  const open = RULE_NAMES.filter((name: RuleName) => othersOf(name).length > 0);
  const rows = RULE_NAMES.map((name: RuleName) => [`${name}: ${rules[name]}`, describeRule(rules, name)]);
  const notes = [
    open.length > 0 &&
      `The probes could not tell ${ALL.format(open.map((name) => `${name}: ${rules[name]} from ${ANY.format(othersOf(name))}`))}.`,
    lacks.length > 0 && `The kernel lacks ${ALL.format(lacks)}.`,
    !interrupts && 'It takes no sends from interrupts.',
    presets.length > 0
      ? `These fit the rules of ${ALL.format(presets.map((name: PresetName) => PRESETS[name].title))}.`
      : 'These are the rules of no kernel that termes knows by name.',
    RULE_NAMES.some((name: RuleName) => rules[name] !== TERMES_RULES[name]) &&
      "A bug can look like a choice, so compare them with the kernel's manual.",
  ];
  return [
    `The rules, as inferred from ${counted(probes, 'probe')}:`,
    formatTable(rows),
    notes.filter(Boolean).join('\n'),
  ].join('\n\n');
}

/** For a fault that other rules would not call one. */
export function formatExplanation(rules: Rules, changes: readonly Partial<Rules>[]): string {
  const lines = changes.map((change: Partial<Rules>): string[] => {
    const names = Object.keys(change) as RuleName[];
    return [
      names.map((name: RuleName) => `${name}: ${change[name]}`).join(', '),
      names.map((name: RuleName) => describeRule({ ...rules, ...change }, name)).join(' '),
    ];
  });
  return [
    `This may be a choice and not a bug. What the kernel did is allowed under ${changes.length > 1 ? 'each of these' : 'this rule'}:`,
    formatTable(lines),
    'If it is meant, --rules auto finds all its choices and checks it under them.',
  ].join('\n');
}
