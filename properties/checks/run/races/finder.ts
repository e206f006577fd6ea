// Finds data races in the program by happens-before, from a breakpoint at each of its instructions that touches memory.
//
// Nothing can come between the instructions of a section with interrupts off, and an IT routine is one. So a section is
// gathered and then counts as one step: a routine may as well signal first and fill its position afterwards.

import { type Board, enablesReceiver, PORT, RAM_START } from '../../../../emulator/board/index.js';
import { MARK, OPCODE, VECTORS } from '../../../../emulator/cpu/index.js';
import type { Range } from '../../../../emulator/toolchain/linker/module.js';
import { MONITOR_FOLDER } from '../../../../impl/monitor/build.js';
import type { Checker } from '../checker.js';
import type { Call, Episode, Interrupt, RunObserver } from '../events.js';
import type { Problem, Race } from '../result.js';
import { loadsOneByte, type Reach, reachOf } from './accesses.js';
import { CallOrder } from './call-order.js';
import { type Clock, Thread } from './clocks.js';
import type { ExchangeOrder } from './exchange-order.js';
import { Findings } from './findings.js';
import { type Access, History, type Past } from './history.js';
import { Variables } from './variables.js';

/** What a thread does with nothing in between. */
interface Step {
  readonly thread: Thread;
  /** The CPU's record of the stretch with interrupts off; null if they are on. */
  readonly section: object | null;
  readonly accesses: Access[];
  /** The exchanges whose positions it has filled. */
  readonly signals: ExchangeOrder[];
  /** The routines that it has kept from running, and those that it has let run. */
  readonly stopped: Set<Routine>;
  readonly started: Set<Routine>;
}

interface Routine {
  readonly thread: Thread;
  readonly vector: number;
  readonly mask: number;
  /** After all that let it run. */
  started?: Clock;
}

const SETS_MASKS: number = 0x08;
/** A section can go on for ever if the timer is stopped. */
const MOST_GATHERED: number = 1 << 16;

export class RaceFinder implements RunObserver {
  private readonly tasks: ReadonlyMap<string, Thread>;
  private readonly routines: readonly Routine[];
  private readonly order: CallOrder;
  private readonly history: History;
  private readonly findings: Findings;
  private readonly reaches: readonly (Reach | undefined)[];
  /** The resident monitor reads and writes the program's memory on request, and that is no race. */
  private readonly monitor: readonly { readonly code: Range; readonly data: Range }[];
  private step: Step | null = null;

  constructor(
    private readonly board: Board,
    private readonly checker: Checker,
    shared: readonly string[],
  ) {
    const { program, guards, cpu } = checker.context;
    const { system, modules } = program.description;
    const threads = system.tasks.length + 2;
    this.tasks = new Map(system.tasks.map(({ name }, at) => [name, new Thread(at, threads, `task ${name}`, name)]));
    this.routines = [
      { thread: new Thread(threads - 2, threads, 'the IT routine of RST 5.5', null), vector: VECTORS.rst55, mask: 1 },
      { thread: new Thread(threads - 1, threads, 'the IT routine of RST 6.5', null), vector: VECTORS.rst65, mask: 2 },
    ];
    const variables = new Variables(program);
    this.order = new CallOrder(checker, (task: string): Thread => this.tasks.get(task) as Thread);
    this.findings = new Findings(checker, variables);
    this.history = new History((first: Past, second: Past): void => this.findings.add(first, second));
    for (const text of shared)
      for (const { start, end } of variables.declared(text)) this.history.shared.fill(1, start, end);
    this.monitor = modules.filter(({ file }): boolean => file.startsWith(MONITOR_FOLDER));
    this.reaches = Array.from({ length: 0x100 }, (_: unknown, opcode: number) => reachOf(opcode));
    for (let address = 0; address < 0x10000; address++) {
      const opcode = cpu.memory[address];
      const matters = address >= RAM_START || this.reaches[opcode] || opcode === OPCODE.sim || opcode === OPCODE.out;
      if (matters && checker.context.isUsers(address)) guards.mark(MARK.breakpoint, address);
    }
    checker.episodes.observers.push(this);
  }

  get problem(): Problem | undefined {
    return this.findings.problem;
  }

  found(): Race[] {
    const { interruptsOff, halted } = this.board.cpu;
    // A section that is still open may yet get its order.
    if (halted || this.step?.section !== interruptsOff.current) this.finishStep();
    return [...this.findings.races.values()];
  }

  beforeInstruction(): void {
    const { context } = this.checker;
    const { cpu, program } = context;
    const { pc } = cpu;
    if (context.booting || !context.isUsers(pc)) return;
    const opcode = cpu.memory[pc];
    const reach = this.reaches[opcode];
    if (reach !== undefined) {
      const [address, write] = [reach.address(cpu), reach.write];
      if (address < RAM_START || address >= program.layout.NUCLEUS_RAM || this.isMonitorsVisit(pc, address)) return;
      const { accesses } = this.currentStep();
      accesses.push({ pc, address, write });
      if (reach.size === 2 && !loadsOneByte(cpu, pc, program)) accesses.push({ pc, address: address + 1, write });
    } else if (opcode === OPCODE.sim) this.setMasks(cpu.a);
    else if (opcode === OPCODE.out) this.output(cpu.memory[pc + 1], cpu.a);
    if (this.step?.section === null || (this.step?.accesses.length ?? 0) > MOST_GATHERED) this.finishStep();
  }

  called(call: Readonly<Call>): void {
    this.finishStep();
    this.order.called(call);
  }

  returned(call: Readonly<Call>): void {
    this.order.returned(call);
  }

  interrupted({ step, status }: Readonly<Interrupt>): void {
    if (step.op === 'tick') this.finishStep();
    else if (status === 0) this.currentStep().signals.push(this.order.exchanges.get(step.exchange) as ExchangeOrder);
  }

  rested(episode: Episode): void {
    this.finishStep();
    this.order.rested(episode);
  }

  private isMonitorsVisit(pc: number, address: number): boolean {
    const within = ({ start, end }: Range, at: number): boolean => at >= start && at < end;
    return this.monitor.some(({ code }) => within(code, pc)) && !this.monitor.some(({ data }) => within(data, address));
  }

  private setMasks(value: number): void {
    if ((value & SETS_MASKS) === 0) return;
    const { stopped, started } = this.currentStep();
    for (const routine of this.routines) {
      if (value & routine.mask) stopped.add(routine);
      else if (this.board.cpu.interrupts.masks & routine.mask) started.add(routine);
    }
  }

  /** Any output to a device that we do not know may be what makes it interrupt. */
  private output(port: number, value: number): void {
    if (port === PORT.serialData || (port >= PORT.counter0 && port <= PORT.timerControl)) return;
    const on = port !== PORT.serialControl || enablesReceiver(value);
    if (port === PORT.serialControl && on === this.board.serial.isReceiving) return;
    for (const routine of this.routines) this.currentStep()[on ? 'started' : 'stopped'].add(routine);
  }

  private currentStep(): Step {
    const { context, episodes } = this.checker;
    const section = context.cpu.interruptsOff.current;
    if (this.step?.section === section) return this.step;
    this.finishStep();
    // An enable or disable routine is part of the call or the IT routine that changed the line.
    const routine = this.routines.find(({ vector }: Routine): boolean => vector === section?.from);
    const thread = routine?.thread ?? this.tasks.get(context.task ?? episodes.running ?? '') ?? this.routines[0].thread;
    this.step = { thread, section, accesses: [], signals: [], stopped: new Set(), started: new Set() };
    return this.step;
  }

  private finishStep(): void {
    if (this.step === null) return;
    const { thread, section, accesses, signals, stopped, started } = this.step;
    this.step = null;
    if (thread.task === null) {
      thread.acquire(this.routines.find((routine: Routine): boolean => routine.thread === thread)?.started);
      for (const exchange of this.order.exchanges.values()) exchange.enter(thread);
      for (const exchange of signals) exchange.claim(thread);
    }
    for (const routine of stopped) thread.acquire(routine.thread.release());
    this.history.record(thread, accesses, section !== null);
    for (const exchange of signals) exchange.fill(thread);
    for (const routine of started) routine.started = thread.release(routine.started);
  }
}
