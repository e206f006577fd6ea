import { memoryReader, readSourceFile } from '../../../emulator/toolchain/text/files.js';
import { buildImage } from '../../../impl/nucleus/build/build.js';
import type { BuiltImage } from '../../../impl/nucleus/build/description.js';
import type { NucleusSources } from '../../../impl/nucleus/sources.js';
import {
  type ArgumentName,
  CALL_NAMES,
  CALLS,
  type CallName,
  type KernelState,
} from '../../../model/vocabulary/index.js';
import { parseSystem, type SystemInput } from '../../harness/formats/index.js';
import { type Random, seededRandom } from '../../harness/generation/random.js';
import { Run } from './run.js';

/** Builds from `app.asm`, in which `source` begins at line 3. `|` also ends a line. */
export function imageOf(system: SystemInput, source: string, nucleus?: NucleusSources): BuiltImage {
  const text = `$INCLUDE(termes.inc)\n CSEG\n${source.replaceAll('|', '\n')}\n END\n`;
  const read = memoryReader({ 'app.asm': text }, readSourceFile);
  return buildImage({ system: { file: 'system.yaml', ...parseSystem(system) }, files: ['app.asm'], read, nucleus });
}

/** Every task makes whatever call the device at ports 20H-22H puts into its registers. */
const AGENT: string = `PUBLIC AGENT, ROUTINE, LINE_UP, LINE_DOWN
AGENT:  IN 20H
SPIN:   DCR A | JNZ SPIN
        OUT 21H | JNC MAKE
        PUSH B | OUT 22H
MAKE:   CALL TO_HL | JMP AGENT
TO_HL:  PCHL
ROUTINE: OUT 23H | CC IT$SIGN | OUT 23H | JMP IT$SIGN
LINE_UP: RET
LINE_DOWN: RET
${CALL_NAMES.map((op) => `DW ${op} ; so that it is linked`).join('\n')}`;

export interface Storm {
  readonly tasks: number;
  readonly tickMs: number;
  /** The most T-states between two device interrupts. */
  readonly signalGap: number;
  readonly seed: number;
  readonly nucleus?: NucleusSources;
}

/** Random calls from every task, under ticks and signals that come so fast that they overlap all the time. */
export function stormyRun({ tasks, tickMs, signalGap, seed, nucleus }: Storm): Run {
  const routines = { enable: 'LINE_UP', disable: 'LINE_DOWN' };
  const system: SystemInput = {
    ...{ priorities: 2, table: [0, 1, 0], timeChains: 2, clock: 65_500, interrupts: { rst65: 'ROUTINE' } },
    tasks: Array.from({ length: tasks }, (_, index) => ({ name: `t${index}`, entry: 'AGENT', stack: 8 })),
    semaphores: [{ name: 's0' }, { name: 's1' }],
    segments: [{ name: 'g0' }, { name: 'g1' }],
    mailboxes: [{ name: 'm0', segments: ['g0'] }, { name: 'm1' }],
    exchanges: [
      { name: 'x0', size: 3, low: 1, high: 2, ...routines },
      { name: 'x1', size: 1, low: 1, high: 1, ...routines },
    ],
  };
  const image = imageOf(system, AGENT, nucleus);
  const run = new Run(image);
  const random = seededRandom(seed);
  attachCaller(run, image, random);
  // Set here, after boot, as `build` takes no tick below a millisecond.
  run.runTicks(0);
  for (const byte of [tickMs * 64, (tickMs * 64) >> 8]) run.board.timer.write(0x10, byte & 0xff);

  const line = run.board.line('rst65');
  const alarm = run.board.alarm((): void => line.set(true));
  const serve = (): void => {
    line.set(false);
    alarm.set(run.cpu.cycles + random.between(1, signalGap));
    Object.assign(run.cpu, { bc: image.description.tokens[random.pick(['x0', 'x1'])], f: random.chance(0.2) ? 1 : 0 });
  };
  run.board.attach(0x23, 1, { write: serve });
  alarm.set(0);
  return run;
}

const TASK_CALLS: readonly CallName[] = CALL_NAMES.filter((op: CallName): boolean => op !== 'IT$SIGN');
const OWNERS_CALLS: readonly CallName[] = ['IT$TSIW', 'IT$TSNW', 'IT$ACKN', 'IT$ACKN', 'IT$ACKN', 'IT$ENAB', 'IT$DISA'];

function attachCaller(run: Run, { description }: BuiltImage, random: Random): void {
  const { tokens, symbols, system } = description;
  const argument = (name: ArgumentName | undefined, { clock }: KernelState): number => {
    const prefix = { semaphore: 's', segment: 'g', mailbox: 'm', exchange: 'x' }[name as string];
    if (prefix) return tokens[prefix + random.between(0, 1)];
    if (name === 'task') return tokens[`t${random.between(1, system.tasks.length - 1)}`];
    return (random.between(0, 2) + (name === 'until' ? clock : 0)) & 0xffff;
  };
  const load = (op: CallName, from: number, state: KernelState, exchange?: string): void => {
    const names = CALLS[op].args;
    const [bc, de] = [exchange ? tokens[exchange] : argument(names[from], state), argument(names[from + 1], state)];
    Object.assign(run.cpu, { hl: symbols[op.replace('$', '')], bc, de, f: names.length > 2 ? 1 : 0 });
  };
  const write = (port: number): void => {
    const state = run.state() as KernelState;
    const [op, exchange] = port === 0x21 ? drawCall(state, random) : [random.pick(['SF$RCAW', 'SF$RCRW'] as const)];
    load(op, port - 0x21, state, exchange);
  };
  run.board.attach(0x20, 1, { read: (): number => random.between(1, 5) });
  run.board.attach(0x21, 2, { write });
}

/** No call that could bring the tasks to a standstill: t0 is never suspended, and never waits for another task. */
function drawCall(state: KernelState, random: Random): [op: CallName, exchange?: string] {
  const owned = state.exchanges.filter(({ connected }) => connected === state.running);
  const exchange = owned.length > 0 && random.chance(0.7) ? random.pick(owned) : undefined;
  const op = random.pick(exchange ? OWNERS_CALLS : ([...TASK_CALLS, 'TS$RESM', 'TS$RESM'] as const));
  const waitsForTask = CALLS[op].waitForm === 'indefinite' && op !== 'IT$TSIW';
  const unsafe = op === 'IT$TSIW' ? exchange?.held !== 0 : waitsForTask && (state.running === 't0' || owned.length > 0);
  return unsafe ? drawCall(state, random) : [op, exchange?.name];
}
