// Builds the exchange, and runs it with traffic under the checks of `termes run`.

import { fileURLToPath } from 'node:url';
import { CPU_HZ } from '../../emulator/board/index.js';
import type { SourceReader } from '../../emulator/toolchain/text/files.js';
import { buildImage } from '../../impl/nucleus/build/build.js';
import type { BuiltImage } from '../../impl/nucleus/build/description.js';
import { symbolTable } from '../../impl/nucleus/layout.js';
import type { KernelState } from '../../model/vocabulary/index.js';
import type { Usage } from '../../properties/checks/run/result.js';
import { Run } from '../../properties/checks/run/run.js';
import { audit, type CallRecord } from './audit.js';
import { Scanner } from './hardware.js';
import { SchedulerMeter, spread } from './meters.js';
import type { ExchangeResult, Overhead, Settings } from './result.js';
import { type CallLog, Traffic } from './traffic.js';

const PROGRAMS: readonly string[] = ['subscriber.asm', 'events.asm', 'tones.asm', 'records.asm'];

/** Enough for every task to reach its first wait. */
const BOOT_TICKS: number = 20;
/** Several times the longest call. An exchange that is still busy by then never will be done. */
const WIND_DOWN_SECONDS: number = 60;

export function buildExchange(read?: SourceReader): BuiltImage {
  const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));
  return buildImage({ system: { file: beside('system.asm') }, files: PROGRAMS.map(beside), read });
}

export function simulate(image: BuiltImage, settings: Settings): ExchangeResult {
  const symbol = symbolTable(image.description.modules);
  const [lines, trunks] = [symbol('LINE_COUNT'), symbol('TRUNK_COUNT')];
  const run = new Run(image, { races: settings.races });
  const scanner = new Scanner(run.board, settings.ignoreMargins ?? false);
  const printed = printedLines(run);
  run.runTicks(BOOT_TICKS);

  const until = run.cpu.cycles + settings.seconds * CPU_HZ;
  const traffic = new Traffic(run.board, scanner, { ...settings, lines, numberLength: symbol('NUMBER_LENGTH'), until });
  const overhead = measureUntil(run, until);
  const settled = windDown(run, traffic);

  const { calls, mostTalking, strayTones } = traffic;
  const { records, discrepancies } = audit(calls, printed, (symbol('DIAL_TICKS') * overhead.tickPeriod) / CPU_HZ);
  const events = {
    made: scanner.received,
    recorded: records.reduce((sum: number, record: CallRecord): number => sum + record.events, 0),
    dropped: run.cpu.word(symbol('EVENTS_DROPPED')),
  };
  const freeTrunks = run.state()?.semaphores[0].count;
  const all = [
    events.dropped > 0 && `${events.dropped} line events found the ring full`,
    ...discrepancies,
    strayTones > 0 && `${strayTones} tones went to lines with no call`,
    mostTalking > trunks && `${mostTalking} calls were through at once, on ${trunks} trunks`,
    freeTrunks !== trunks && `${freeTrunks} of ${trunks} trunks are free at the end`,
    !settled && 'the exchange did not come to rest',
  ].filter((sentence: string | false): sentence is string => sentence !== false);
  const result = run.result();
  return {
    settings,
    ok: result.ok && all.length === 0,
    discrepancies: all,
    lines,
    trunks: { count: trunks, mostInUse: mostTalking },
    calls: countCalls(calls, records),
    events,
    scanner: { braked: scanner.orders.braked, stopped: scanner.orders.off, mostHeld: scanner.mostHeld },
    dialToneMs: spread(calls.flatMap(dialToneDelay)),
    overhead,
    records: printed,
    run: result,
  };
}

/** The list that it gives grows as the run goes on. */
function printedLines({ board }: Run): readonly string[] {
  const lines: string[] = [];
  let text = '';
  board.serial.onTransmit = (byte: number): void => {
    text += String.fromCharCode(byte);
    if (!text.endsWith('\n')) return;
    lines.push(text.slice(0, -1));
    text = '';
  };
  return lines;
}

function measureUntil(run: Run, until: number): Overhead {
  const meter = new SchedulerMeter();
  run.observe(meter);
  const before = run.result();
  run.run(until);
  const after = run.result();
  const cycles = Math.max(after.cycles - before.cycles, 1);
  const share = (part: 'nucleus' | 'idle'): number =>
    ((after.usage as Usage).cycles[part] - (before.usage as Usage).cycles[part]) / cycles;
  return {
    nucleus: share('nucleus'),
    program: 1 - share('nucleus') - share('idle'),
    idle: share('idle'),
    switchesPerSecond: (meter.switches * CPU_HZ) / cycles,
    tickPeriod: run.board.timer.period as number,
    tickCost: spread(meter.tickCosts),
  };
}

/** Runs until nothing more can happen, and says whether that came about. */
function windDown(run: Run, traffic: Traffic): boolean {
  const quiet = (): boolean => traffic.still && isAsleep(run.state() as KernelState);
  for (let second = 0; second < WIND_DOWN_SECONDS && !run.ended; second++) {
    // An event or a tone that is still on its way at the first look has arrived by the second.
    const wasQuiet = quiet();
    run.run(run.cpu.cycles + CPU_HZ);
    if (wasQuiet && quiet()) return true;
  }
  return false;
}

function isAsleep({ running, timers }: KernelState): boolean {
  return running === null && timers.length === 0;
}

function countCalls(calls: readonly CallLog[], records: readonly CallRecord[]): ExchangeResult['calls'] {
  const counts = {
    made: calls.length,
    recorded: records.length,
    completed: 0,
    refused: 0,
    'timed out': 0,
    abandoned: 0,
  };
  for (const { outcome } of records) counts[outcome] += 1;
  return counts;
}

function dialToneDelay({ did, heard }: CallLog): number[] {
  return heard[0]?.tone === 'dial' ? [(1000 * (heard[0].at - did[0].at)) / CPU_HZ] : [];
}
