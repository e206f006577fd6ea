// A checked run of tasks that make scripted calls, with the monitor's cable plugged in.

import fc from 'fast-check';
import { memoryReader, readSourceFile } from '../../../emulator/toolchain/text/files.js';
import { buildWithMonitor, MONITOR_TASK, monitorSources } from '../../../impl/monitor/build.js';
import { Cable } from '../../../impl/monitor/cable.js';
import { Client } from '../../../impl/monitor/client.js';
import { formatMonitorSymbols, parseSymbols, Symbols } from '../../../impl/monitor/symbols.js';
import type { Target } from '../../../impl/monitor/tasks.js';
import type { BuiltImage } from '../../../impl/nucleus/build/description.js';
import { type ArgumentName, CALL_NAMES, CALLS, type CallName, formatStep } from '../../../model/vocabulary/index.js';
import { parseSystem, type SystemInput } from '../../harness/formats/index.js';
import { Run } from '../run/run.js';

export type Edit = readonly [file: string, old: string, replacement: string];

/** Builds from a source in which `|` also ends a line. */
export function monitoredImage(system: SystemInput, source: string, edit?: Edit): BuiltImage {
  const sources = { ...monitorSources() };
  if (edit) {
    const [file, old, replacement] = edit;
    if (!sources[file].includes(old)) throw new Error(`${file} has no "${old}".`);
    sources[file] = sources[file].replace(old, (): string => replacement.replaceAll('|', '\n'));
  }
  const text = `$INCLUDE(termes.inc)\n CSEG\n${source.replaceAll('|', '\n')}\n END\n`;
  const read = memoryReader({ 'app.asm': text }, readSourceFile);
  return buildWithMonitor({ system: { file: 'app.yaml', ...parseSystem(system) }, files: ['app.asm'], read }, sources);
}

export interface Plugged extends Target {
  readonly run: Run;
  readonly cable: Cable;
  readonly output: number[];
}

export function plugIn(image: BuiltImage, run: Run = new Run(image)): Plugged {
  const cable = new Cable(run.board, run);
  const output: number[] = [];
  const client = new Client(cable, (byte: number): void => void output.push(byte));
  const symbols = new Symbols(parseSymbols(formatMonitorSymbols(image.description), 'app.sym'));
  return { run, cable, client, symbols, output };
}

/** A task spins until port 20H has a call for it, which ports 21H and 22H put into its registers. */
const AGENTS: string = `PUBLIC AGENT, ROUTINE, SCRATCH
AGENT:  MVI A,20
PAUSE:  DCR A | JNZ PAUSE
        IN 20H | ORA A | JZ AGENT
        OUT 21H | JNC MAKE
        PUSH B | OUT 22H
MAKE:   CALL TO_HL | JMP AGENT
TO_HL:  PCHL
ROUTINE: OUT 23H | JMP IT$SIGN
${CALL_NAMES.map((op: CallName): string => `DW ${op} ; so that it is linked`).join('\n')}
        DSEG
SCRATCH: DS 16`;

const SYSTEM: SystemInput = {
  ...{ priorities: 3, table: [1, 0, 2, 1], timeChains: 2, clock: 65_530 },
  interrupts: { rst65: 'ROUTINE', rst55: 'ROUTINE' },
  tasks: [0, 1, 1, 2, 2].map((priority: number, index: number) => ({ name: `t${index}`, entry: 'AGENT', priority })),
  semaphores: [{ name: 's0' }, { name: 's1', count: 2 }],
  segments: [{ name: 'g0' }, { name: 'g1' }],
  mailboxes: [{ name: 'm0', segments: ['g0', 'g1'] }, { name: 'm1' }],
  exchanges: [
    { name: 'x0', size: 3, low: 1, high: 1 },
    { name: 'x1', size: 1, low: 1, high: 1 },
  ],
};

export function agentsImage(edit?: Edit): BuiltImage {
  return monitoredImage(SYSTEM, AGENTS, edit);
}

/** A call for whichever task runs next. `picks` choose its arguments. */
export interface Cue {
  readonly op: CallName;
  readonly picks: readonly number[];
}

export const scripts: fc.Arbitrary<Cue[]> = fc.array(
  fc.record({ op: fc.constantFrom(...CALL_NAMES), picks: fc.array(fc.nat(3), { minLength: 3, maxLength: 3 }) }),
  { minLength: 40, maxLength: 120, size: 'max' },
);

/** So few that they are over before the next tick, whatever time the monitor takes. Then the tasks spin. */
const CALLS_PER_TICK: number = 10;
const LIMITS: readonly number[] = [0, 1, 2, 1000];
const PREFIXES: Partial<Record<ArgumentName, string>> = { semaphore: 's', segment: 'g', mailbox: 'm', exchange: 'x' };

/** Has the tasks follow the script. The list that it gives fills with each call's task, arguments and result. */
export function perform(run: Run, { description }: BuiltImage, script: readonly Cue[]): string[] {
  const { board, cpu } = run;
  const lines = [board.line('rst65'), board.line('rst55')];
  const results: string[] = [];
  let [next, allowed] = [0, 0];
  let cue: Cue;
  const argument = (index: number): number => {
    const name: ArgumentName | undefined = CALLS[cue.op].args[index];
    const pick = cue.picks[index] ?? 0;
    if (name === 'task') return description.tokens[`t${pick + 1}`];
    if (name === 'ticks') return LIMITS[pick];
    if (name === 'until') return ((run.state()?.clock ?? 0) + LIMITS[pick]) & 0xffff;
    return name && PREFIXES[name] ? description.tokens[`${PREFIXES[name]}${pick % 2}`] : pick;
  };
  const takeCue = (): number => {
    if (allowed === 0 || next === script.length) return 0;
    allowed -= 1;
    cue = script[next++];
    if (cue.op === 'IT$SIGN') lines[cue.picks[1] % 2].set(true);
    return cue.op === 'IT$SIGN' ? 0 : 1;
  };
  const load = (port: number): void => {
    const from = port === 0x22 ? 1 : 0;
    const [hl, f] = [description.symbols[cue.op.replace('$', '')], CALLS[cue.op].args.length > 2 ? 1 : 0];
    Object.assign(cpu, { hl, f, bc: argument(from), de: argument(from + 1) });
    for (const line of lines) line.set(false);
  };
  board.attach(0x20, 4, { read: takeCue, write: load });
  run.observe({
    returned: ({ task, step, returned }): void => {
      if (task !== MONITOR_TASK) results.push(`${task}: ${formatStep(step)} = ${returned}`);
    },
    interrupted: ({ step, status }): void => {
      if (step.op === 'tick') allowed = CALLS_PER_TICK;
      else if (step.exchange.startsWith('x')) results.push(`${formatStep(step)} = ${status}`);
    },
  });
  return results;
}
