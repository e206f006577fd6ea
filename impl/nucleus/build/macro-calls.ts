// Writes a system in the object macro language, so that a system file and a macro source take the same way to an image.

import { reservedAs } from '../../../emulator/toolchain/assembler/symbols.js';
import { canonicalName, hasNameForm } from '../../../emulator/toolchain/assembler/tokens.js';
import { type Deployment, InputError, type SourcePosition, type System } from '../../../model/vocabulary/index.js';

/** The keys and indexes that lead to a value in a system file. */
export type Path = readonly (string | number)[];

export interface MacroCall {
  readonly text: string;
  /** What it was written from. */
  readonly path: Path;
}

type Argument = string | number | undefined | readonly (string | number)[];

const ITEMS_PER_LINE = 32;

export function macroCalls(
  system: System,
  deployment: Deployment,
  locate: (path: Path) => SourcePosition,
): MacroCall[] {
  checkNames(system, deployment, locate);
  return [
    call([], 'SYSTEM'),
    ...configuration(system, deployment),
    ...system.tasks.map(({ name, priority, maxPriority }, index) => {
      const { entry, stack, params } = deployment.tasks[index];
      return call(['tasks', index], 'TASK', name, entry, priority, maxPriority, stack, params);
    }),
    ...system.semaphores.map(({ name, count }, index) => call(['semaphores', index], 'SEMAPHORE', name, count)),
    ...deployment.segments.map(({ name, size }, index) => call(['segments', index], 'SEGMENT', name, size)),
    ...system.mailboxes.flatMap(({ name, segments }, index) => [
      call(['mailboxes', index], 'MAILBOX', name),
      ...linesOf(segments).map((some) => call(['mailboxes', index], 'QUEUE', name, some)),
    ]),
    ...system.exchanges.map(({ name, size, low, high, filled }, index) => {
      const { disable, enable } = deployment.exchanges[index];
      return call(['exchanges', index], 'EXCHANGE', name, size, low, high, filled, disable, enable);
    }),
    call([], 'ENDSYSTEM'),
  ];
}

function configuration(system: System, { tickMs, romSize, interrupts = {} }: Deployment): MacroCall[] {
  // A number too large for the assembler is still to get the macro's own refusal.
  const microseconds = Math.min(Math.round((tickMs ?? 0) * 1000), 0xffff * 1000);
  return [
    call(['priorities'], 'PRIORITIES', system.priorities),
    ...linesOf(system.table).map((rows) => call(['table'], 'TABLE', rows)),
    call(['timeChains'], 'TIMECHAINS', system.timeChains),
    call(['clock'], 'CLOCK', system.clock),
    ...(tickMs === undefined ? [] : [call(['tickMs'], 'TICKMS', Math.floor(microseconds / 1000), microseconds % 1000)]),
    ...(romSize === undefined ? [] : [call(['romSize'], 'ROMSIZE', Math.min(romSize, 0xffff))]),
    ...Object.entries(interrupts)
      .filter(([, routine]) => routine !== undefined)
      .map(([input, routine]) => call(['interrupts', input], input, routine)),
  ];
}

function call(path: Path, macro: string, ...given: Argument[]): MacroCall {
  const written = given.map((argument) => (Array.isArray(argument) ? `<${argument.join(', ')}>` : argument));
  return { text: `${macro} ${written.join(', ')}`, path };
}

function linesOf<Item>(items: readonly Item[]): Item[][] {
  const count = Math.ceil(items.length / ITEMS_PER_LINE);
  return Array.from({ length: count }, (_, line) => items.slice(line * ITEMS_PER_LINE, (line + 1) * ITEMS_PER_LINE));
}

/** Only a valid name may become source text. */
function checkNames(system: System, deployment: Deployment, locate: (path: Path) => SourcePosition): void {
  const check = (name: string | number | undefined, ...path: Path): void => {
    const flaw = typeof name === 'string' && flawOf(name);
    if (!flaw) return;
    const remedy = 'Choose another name: a letter, then letters, digits or _, and no word of the assembler.';
    throw new InputError(`the name ${JSON.stringify(name)} cannot be a symbol: ${flaw}`, remedy, locate(path));
  };
  const declared = new Map<string, string>();
  for (const kind of ['tasks', 'semaphores', 'segments', 'mailboxes', 'exchanges'] as const) {
    for (const [index, { name }] of system[kind].entries()) {
      check(name, kind, index, 'name');
      const twin = declared.get(canonicalName(name));
      if (twin) {
        const reason = `${twin} and ${name} are the same symbol, as a $ in a name does not count`;
        throw new InputError(reason, 'Rename one of the two.', locate([kind, index, 'name']));
      }
      declared.set(canonicalName(name), name);
    }
  }
  for (const [index, { entry, params = [] }] of deployment.tasks.entries()) {
    check(entry, 'tasks', index, 'entry');
    for (const param of params) check(param, 'tasks', index, 'params');
  }
  for (const [index, exchange] of deployment.exchanges.entries()) {
    for (const key of ['disable', 'enable'] as const) check(exchange[key], 'exchanges', index, key);
  }
  for (const [input, routine] of Object.entries(deployment.interrupts ?? {})) check(routine, 'interrupts', input);
}

function flawOf(name: string): string | undefined {
  if (!hasNameForm(name))
    return /^\d/.test(name) ? 'it starts with a digit' : 'it holds a character that no symbol can';
  if (canonicalName(name).startsWith('??')) return 'names that start with ?? belong to macros';
  const meaning = reservedAs(canonicalName(name));
  return meaning && `it is ${meaning}`;
}
