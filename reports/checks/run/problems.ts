// A run's problem, races and warnings as lines of text.

import type { Executed, Place, Problem, Race, RaceAccess, RunWarning } from '../../../properties/checks/run/result.js';
import { counted, formatAddress } from '../../text/numbers.js';
import { formatTable } from '../../text/plain.js';

const RACES_SHOWN: number = 20;

export function describeProblem(problem: Problem): string[] {
  const { kind, message, task, place, involved } = problem;
  const heading = kind === 'nucleus-fault' ? 'FAULT in the nucleus' : `MISUSE (${kind})`;
  const where = `  at ${formatPlace(place)}${kind === 'nucleus-fault' && task !== null ? `, in task ${task}` : ''}`;
  const details = involved?.flatMap((each) => [
    `  ${each.task} ${each.message}, at ${formatPlace(each.place)}`,
    ...(each.calls ?? [])
      .filter(({ address }) => address !== each.place.address)
      .map((call) => `    called from ${formatPlace(call)}`),
  ]);
  return [`${heading}: ${message}`, ...(details ?? [where]), ...describeCpu(problem)];
}

/** `first` is the problem that the first of them made. */
export function describeRaces(races: readonly Race[], first?: Problem): string[] {
  const each = races.slice(0, RACES_SHOWN).map(describeRace);
  const more = races.length - each.length;
  return [
    ...each.flat(),
    ...(more > 0 ? [`--json has ${counted(more, 'more race')}.`] : []),
    'Give each pair an order, or name with --shared a variable that is meant to be shared.',
    ...(first ? ['', 'When the first was found:', ...describeCpu(first)] : []),
  ];
}

function describeRace({ variable, address, offset, first, second }: Race): string[] {
  const line = ({ by, write, interruptsOff, task, place }: RaceAccess): string =>
    `  ${by} ${write ? 'writes' : 'reads'} it${interruptsOff && task ? ' with interrupts off' : ''} at ${formatPlace(place)}`;
  const byte = `${offset > 0 ? `byte ${offset}, at ` : ''}${formatAddress(address)}`;
  return [
    `MISUSE (data-race): a data race on ${variable} (${byte}); nothing orders these two`,
    line(first),
    line(second),
  ];
}

export function describeWarning({ kind, message, place }: RunWarning): string[] {
  return [`WARNING (${kind}): ${message}.`, ...(place ? [`  at ${formatPlace(place)}`] : [])];
}

function describeCpu({ registers, calls = [], lastInstructions = [] }: Problem): string[] {
  if (registers === undefined) return [];
  const values = Object.entries(registers).map(
    ([name, value]): string => `${name}=${value.toString(16).padStart(2 * name.length, '0')}`,
  );
  const rows = lastInstructions.flatMap(({ place, text, skipped }: Executed): string[][] => [
    ...(skipped ? [[`(${counted(skipped, 'instruction')} of the nucleus)`]] : []),
    [text, formatPlace(place)],
  ]);
  return [
    `  Registers: ${values.join(' ').toUpperCase()}`,
    `  Calls on the stack${calls.length === 0 ? ': none' : ', innermost first:'}`,
    ...calls.map((call: Place): string => `    ${formatPlace(call)}`),
    '  Last instructions:',
    ...formatTable(rows, '    ').split('\n'),
  ];
}

function formatPlace({ address, symbol, file, line, statement }: Place): string {
  const label = symbol ?? formatAddress(address);
  if (file === undefined) return label;
  return `${file}${line === undefined ? `, statement ${statement}` : `:${line}`} (${label})`;
}
