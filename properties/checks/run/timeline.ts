// A run in Chrome's trace event format, which Perfetto opens: for each task, when it had the CPU and its calls.

import { CPU_HZ } from '../../../emulator/board/index.js';
import type { BuiltImage } from '../../../impl/nucleus/build/description.js';
import { formatStep } from '../../../model/vocabulary/index.js';
import { describeValue } from './calls.js';
import type { Call, Interrupt, RunObserver } from './events.js';
import { Program } from './program.js';

/** About 60 MB, which Perfetto still opens quickly. */
const MAX_EVENTS: number = 500_000;
/** Perfetto groups lanes by process. A task's lane has the task's number in both of the first two. */
const GROUPS = { Running: 1, Calls: 2, Interrupts: 3 } as const;
const INTERRUPT_LANES = { ticks: 1, signals: 2 } as const;

export class Timeline implements RunObserver {
  /** Whether events had to be left out, from the end. */
  truncated: boolean = false;
  private readonly events: string[] = [];
  private readonly program: Program;
  private readonly lanes: ReadonlyMap<string, number>;
  private readonly unfinished: Set<Readonly<Call>> = new Set();
  private running: { readonly task: string; readonly since: number } | null = null;

  constructor(image: BuiltImage) {
    this.program = new Program(image);
    this.lanes = new Map(image.description.system.tasks.map(({ name }, index: number) => [name, index + 1]));
    for (const [group, pid] of Object.entries(GROUPS)) {
      this.add({ ph: 'M', name: 'process_name', pid, args: { name: group } });
      for (const [name, lane] of pid === GROUPS.Interrupts ? Object.entries(INTERRUPT_LANES) : this.lanes) {
        this.add({ ph: 'M', name: 'thread_name', ...laneIn(pid, lane), args: { name } });
      }
    }
  }

  called(call: Readonly<Call>): void {
    this.unfinished.add(call);
  }

  returned(call: Readonly<Call>, cycle: number): void {
    this.unfinished.delete(call);
    if (this.truncated) return;
    const { task, step, began, returned, waited } = call;
    const result = returned === null ? 'none yet' : describeValue(step.op, returned, this.program);
    this.addSlice(GROUPS.Calls, task, began, cycle, {
      name: step.op,
      args: { call: formatStep(step), result, waited },
    });
  }

  switched(task: string | null, cycle: number): void {
    const { running } = this;
    if (running) this.addSlice(GROUPS.Running, running.task, running.since, cycle, { name: running.task });
    this.running = task === null ? null : { task, since: cycle };
  }

  interrupted({ step, status }: Readonly<Interrupt>, cycle: number): void {
    const lane = laneIn(GROUPS.Interrupts, step.op === 'tick' ? INTERRUPT_LANES.ticks : INTERRUPT_LANES.signals);
    const args = status === null ? {} : { result: describeValue('IT$SIGN', status, this.program) };
    this.add({ ph: 'i', s: 't', name: formatStep(step), ...lane, ts: microseconds(cycle), args });
  }

  /** Ends what is still going on, and gives the file's text. */
  finish(cycle: number): string {
    this.switched(null, cycle);
    for (const call of this.unfinished) this.returned(call, cycle);
    return `{"displayTimeUnit":"ms","traceEvents":[\n${this.events.join(',\n')}\n]}\n`;
  }

  private addSlice(group: number, task: string, from: number, to: number, details: object): void {
    const [ts, end] = [microseconds(from), microseconds(to)];
    const dur = Math.round((end - ts) * 1000) / 1000;
    this.add({ ph: 'X', ...details, ...laneIn(group, this.lanes.get(task) as number), ts, dur });
  }

  private add(event: object): void {
    if (this.events.length < MAX_EVENTS) this.events.push(JSON.stringify(event));
    else this.truncated = true;
  }
}

/** Thread numbers must differ across processes. */
function laneIn(pid: number, lane: number): { pid: number; tid: number } {
  return { pid, tid: pid * 1000 + lane };
}

/** To the nanosecond, which is as fine as Perfetto goes. */
function microseconds(cycle: number): number {
  return Math.round((cycle / CPU_HZ) * 1e9) / 1000;
}
