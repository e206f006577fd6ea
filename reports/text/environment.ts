// An environment in words, as rows that go below those of its system.

import type { Environment } from '../../model/vocabulary/index.js';
import { formatAddress, hexDigits } from './numbers.js';

type Value<Key extends keyof Environment> = NonNullable<Environment[Key]>;

const WORDS: { readonly [Key in keyof Required<Environment>]: (value: Value<Key>) => string } = {
  codeOffset: (bytes: number) => `the relocatable code lies ${bytes} bytes higher than usual`,
  tableAt: (address: number) => `the scheduler table is at ${formatAddress(address)}`,
  configAt: (address: number) => `Wboot's tables are at ${formatAddress(address)}`,
  routinesAt: (address: number) => `the first disable routine is at ${formatAddress(address)}`,
  ramEnd: (end: string) => `objects and stacks lie close together at the ${end} of the users' RAM`,
  ramFirst: (kind: string) => `each ${kind === 'task' ? 'stack' : kind} gets its RAM before anything else does`,
  pageOffset: (low: number) => `each object and stack begins at an address whose low byte is ${hexDigits(low, 2)}H`,
  parameters: (count: number) => `the last task has ${count} parameters`,
  period: (count: number) => `the timer's count is ${count || 0x10000}`,
  vector: (vector: string) =>
    `every signal comes on RST ${vector === 'rst55' ? '5.5' : '6.5'}, and the other device asks while it is masked`,
  togglesMask: () => 'each routine masks or unmasks the other device vector',
  bothVectors: () => 'both device vectors can be raised at once',
  silentInterrupts: () => 'some interrupts run a routine that signals nothing',
  fillsStack: () => 'routines use the system stack to its last byte',
  registers: (registers: Value<'registers'>) => {
    const pairs = Object.entries(registers).map(
      ([pair, value]) => `${pair.toUpperCase()} ${formatAddress(value ?? 0)}`,
    );
    return pairs.length === 0 ? 'routines change no register' : `routines return with ${pairs.join(', ')}`;
  },
};

export function environmentRows(environment: Environment): string[][] {
  const keys = (Object.keys(WORDS) as (keyof Environment)[]).filter((key) => (environment[key] ?? false) !== false);
  const sentence = <Key extends keyof Environment>(key: Key): string => WORDS[key](environment[key] as Value<Key>);
  return keys.map((key: keyof Environment, index: number) => [index === 0 ? 'environment' : '', sentence(key)]);
}
