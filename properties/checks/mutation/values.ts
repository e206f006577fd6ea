// Faults that need one particular value, or one pair of values. None adds a branch, so a run that misses the value
// takes the same path as one that hits it, and no measure of coverage would tell. They are what `prove` is for.

import type { MechanicalMutant } from './mechanical.js';
import { changesOf } from './source.js';

export interface ValueFault {
  /** The mutant's id is `LABEL+NAME:value`. */
  readonly name: string;
  readonly description: string;
  /** The system of `prove` for its manager. */
  readonly system: string;
  /** The file, a label, and the statements after it before which the fault goes. */
  readonly at: readonly [file: string, label: string, find: string];
  /** It strikes if every load gives A the byte beside it. */
  readonly when: readonly (readonly [load: string, byte: number])[];
  /** What it does with A, which is 0FFH if it strikes and 0 if not. */
  readonly effect: string;
  /** A register that the loads do not read: B, D or H. */
  readonly spare: string;
}

export function pairIs([high, low]: string, word: number): ValueFault['when'] {
  return [
    [`MOV A,${high}`, word >> 8],
    [`MOV A,${low}`, word & 0xff],
  ];
}

export function clockIs(word: number): ValueFault['when'] {
  return [
    ['LDA CLOCK + 1', word >> 8],
    ['LDA CLOCK', word & 0xff],
  ];
}

export function lowers(register: string): string {
  return `ADD ${register} / MOV ${register},A`;
}

/** Loads a byte of the object at BC. */
export function field(offset: string): string {
  return `PUSH H / LXI H,${offset} / DAD B / MOV A,M / POP H`;
}

// biome-ignore format: A table reads best with one fault to a few lines.
const FAULTS: readonly ValueFault[] = [
  { name: 'ticks', description: 'A wait of 48879 ticks ends one early.', system: 'tasks',
    at: ['time.asm', 'TM_START', 'MOV B,H'], when: pairIs('DE', 48879), effect: lowers('E'), spare: 'B' },
  { name: 'pair', description: 'A wait of 17185 ticks from a clock of 4660 ends one early.', system: 'tasks',
    at: ['time.asm', 'TM_START', 'MOV B,H'], when: [...pairIs('DE', 17185), ...clockIs(4660)], effect: lowers('E'), spare: 'B' },
  { name: 'clock', description: 'The clock sticks just before 31281.', system: 'tasks',
    at: ['scheduler.asm', 'SCH_TICK', 'SHLD CLOCK'], when: pairIs('HL', 31281), effect: lowers('L'), spare: 'B' },
  { name: 'pair', description: 'A task that goes from class 77 to class 141 gets 140.', system: 'classes',
    at: ['task.asm', 'TS_MOVE', 'PUSH H'], when: [['MOV A,M', 77], ['MOV A,E', 141]], effect: lowers('E'), spare: 'B' },
  { name: 'sum', description: 'A count that should become 49374 loses a unit.', system: 'semaphores',
    at: ['semaphore.asm', 'SF$SEND', 'CALL SF_SET_COUNT'], when: pairIs('DE', 49374), effect: lowers('E'), spare: 'B' },
  { name: 'pair', description: 'Taking 4321 units of 23063 takes one too few.', system: 'semaphores',
    at: ['semaphore.asm', 'SF_TAKE', 'LXI H,SEMAPHORE_COUNT'],
    when: [...pairIs('DE', 4321), [field('SEMAPHORE_COUNT + 1'), 23063 >> 8], [field('SEMAPHORE_COUNT'), 23063 & 0xff]],
    effect: lowers('E'), spare: 'H' },
  { name: 'limit', description: 'A receive with the limit 27937 ends one tick early.', system: 'mailboxes',
    at: ['mailbox.asm', 'MB_TAKE', 'JMP WT_WAIT'], when: pairIs('DE', 27937), effect: lowers('E'), spare: 'B' },
  { name: 'pair', description: 'A receive with the limit 40961 at a clock of 39999 ends one tick early.', system: 'mailboxes',
    at: ['mailbox.asm', 'MB_TAKE', 'JMP WT_WAIT'], when: [...pairIs('DE', 40961), ...clockIs(39999)], effect: lowers('E'), spare: 'B' },
  { name: 'limit', description: 'A connect with the limit 21845 ends one tick early.', system: 'exchanges',
    at: ['interrupt.asm', 'IT_TAKEN', 'JMP WT_WAIT'], when: pairIs('DE', 21845), effect: lowers('E'), spare: 'B' },
  { name: 'pair', description: 'IT$TSIW takes two positions if 131 are filled and 57 are free.', system: 'exchanges',
    at: ['interrupt.asm', 'IT$TSIW', 'DI'], when: [['MOV A,M', 131], ['LDAX B', 58]], effect: lowers('M'), spare: 'D' },
  { name: 'pair', description: 'A ring of 211 with a low margin of 85 gets one of 84.', system: 'exchanges',
    at: ['signal.asm', 'IT_CREATE_FIELDS', 'INX H'], when: [['MOV A,D', 211], ['MOV A,E', 85]], effect: lowers('E'), spare: 'B' },
];

export function valueMutant({ name, description, system, at, when, effect, spare }: ValueFault): MechanicalMutant {
  const [file, label, find] = at;
  const tests = when.map(([load, byte]) => `${load} / XRI ${byte} / ORA ${spare} / MOV ${spare},A`);
  const strikes = [`PUSH ${spare} / MVI ${spare},0`, ...tests, `POP ${spare} / SUI 1 / SBB A`];
  const put = ['PUSH PSW', ...strikes, effect, 'POP PSW', find].join(' / ');
  const id = `${label.replaceAll('$', '')}+${name}:value`;
  const [change] = changesOf({ id, edits: [{ file, label, find, put }] });
  return { id, operator: 'value', description, system, changes: [change] };
}

export function valueMutants(): MechanicalMutant[] {
  return FAULTS.map(valueMutant);
}
