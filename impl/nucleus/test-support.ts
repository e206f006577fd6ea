import type { Environment } from '../../model/vocabulary/index.js';
import { Firmware } from './rig/firmware.js';
import { assembleNucleus, type NucleusSources } from './sources.js';

/** Our sources with the first `old` after a label replaced. Runs of blanks match any others. */
export function edited(file: string, label: string, old: string, replacement: string): NucleusSources {
  const text = assembleNucleus().sources[file];
  const start = text.search(new RegExp(`^${literal(label)}\\b`, 'm'));
  const pattern = new RegExp(literal(old).replace(/\s+/g, '\\s+'));
  if (start < 0 || !pattern.test(text.slice(start))) throw new Error(`${file} has no "${old}" after ${label}.`);
  return { [file]: text.slice(0, start) + text.slice(start).replace(pattern, (): string => replacement) };
}

/** As `edited`, with ` / ` between the new statements. */
export function planted(file: string, label: string, old: string, statements: string): NucleusSources {
  return edited(file, label, old, statements.replaceAll(' / ', '\n '));
}

export interface EnvironmentFault {
  readonly name: string;
  /** One that shows it. */
  readonly environment: Environment;
  readonly sources: NucleusSources;
}

const fault = (name: string, environment: Environment, ...all: NucleusSources[]): EnvironmentFault => ({
  name,
  environment,
  sources: Object.assign({}, ...all),
});

/** Faults that a small system in the usual environment does not show. */
export function environmentFaults(): EnvironmentFault[] {
  const { symbol } = new Firmware();
  const inVector = (statements: string, vector: string = 'RST65'): NucleusSources =>
    planted('vectors.asm', `VEC_${vector}_IN_TASK`, `PUSH H CALL IT_${vector}`, statements);
  return [
    fault(
      'two labels are taken to share a page',
      { codeOffset: -symbol('IT_IGNORE') & 0xff },
      planted('signal.asm', 'IT_CREATE_FIELDS', 'HIGH IT_IGNORE', 'HIGH IT$SIGN'),
    ),
    fault('the cursor does not carry', { tableAt: 0x20ff }, planted('scheduler.asm', 'SCH_START', 'INX H', 'INR L')),
    fault('a word of a record does not carry', { configAt: 0x31f8 }, planted('wboot.asm', 'WB_WORD', 'INX H', 'INR L')),
    fault(
      'a routine at xx00H counts as none',
      { routinesAt: 0x5dfb },
      planted('interrupt.asm', 'IT_SET_LINE', 'CALL IT_JUMP', 'ORA A / CNZ IT_JUMP'),
    ),
    fault(
      "the last page of the users' RAM is refused",
      { ramEnd: 'top' },
      planted('mailbox.asm', 'MB$SEND', 'LOCK', 'LOCK / MOV A,D / CPI (HIGH NUCLEUS_RAM) - 1 / JNC LK_BAD_STATE'),
    ),
    fault(
      'objects are told apart by their low bytes',
      { pageOffset: 0x40 },
      planted(
        'mailbox.asm',
        'MB$SEND',
        'LOCK',
        'LOCK / MOV A,E / XRA C / JNZ $+9 / MOV A,E / CPI 0FCH / JC LK_BAD_STATE',
      ),
    ),
    fault(
      'the count of parameters has a sign',
      { parameters: 255 },
      planted('wboot.asm', 'WB_PARAMETER', 'CPI 1 JZ', 'CPI 2 / JM'),
    ),
    fault(
      'a count of 0 for the timer is made 1',
      { period: 0 },
      planted('wboot.asm', 'WB_START', 'OUT TIMER_COUNTER', 'CPI 1 / ACI 0 / OUT TIMER_COUNTER'),
    ),
    fault(
      'Wboot unmasks every vector',
      { vector: 'rst65' },
      planted('wboot.asm', 'WB_START', 'LDA WB_CONFIG + CONFIG_SIM', 'MVI A,18H'),
    ),
    fault(
      "a routine's change of the mask is undone",
      { vector: 'rst65', togglesMask: true },
      inVector('PUSH H / RIM / PUSH PSW / CALL IT_RST65 / POP PSW / ANI 7 / ORI 8 / SIM'),
    ),
    fault(
      'a waiting RST 5.5 is served by the routine of RST 6.5',
      { bothVectors: true, silentInterrupts: true },
      inVector('PUSH H / RIM / PUSH PSW / CALL IT_RST65 / POP PSW / ANI 10H / CNZ IT_RST65'),
    ),
    fault(
      'a request on a masked vector is served',
      { vector: 'rst65' },
      inVector('PUSH H / CALL IT_RST65 / RIM / ANI 10H / CNZ IT_RST55'),
    ),
    fault(
      'every routine is taken to signal',
      { silentInterrupts: true },
      inVector('PUSH H / XRA A / STA SYSTEM_STACK / CALL IT_RST65 / LDA SYSTEM_STACK / ORA A / JZ $'),
      planted('signal.asm', 'IT$SIGN', 'MOV H,B', 'MOV A,B / STA SYSTEM_STACK / MOV H,B'),
    ),
    fault(
      'a variable lies at the bottom of the system stack',
      { fillsStack: true },
      inVector('SHLD SYSTEM_STACK / CALL IT_RST55 / LHLD SYSTEM_STACK / PUSH H', 'RST55'),
    ),
    fault(
      'a routine gets half the stack',
      { fillsStack: true },
      planted('vectors.asm', 'VEC_RST55_IN_TASK', 'SYSTEM_STACK_TOP', 'SYSTEM_STACK + 80H'),
    ),
    fault(
      'a routine is taken to return with the carry set',
      { registers: { psw: 0 } },
      inVector('PUSH H / CALL IT_RST55 / JNC $', 'RST55'),
    ),
  ];
}

function literal(text: string): string {
  return text.replace(/[$+*?.()]/g, '\\$&');
}
