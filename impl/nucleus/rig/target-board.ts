// The board with the firmware in its EPROM and every guard on. One target serves all the systems that a kernel boots.

import { Board, type Device, RAM_START } from '../../../emulator/board/index.js';
import {
  AnnotationChecker,
  Coverage,
  type Cpu,
  describeFault,
  type Fault,
  Guards,
  MARK,
  Trace,
} from '../../../emulator/cpu/index.js';
import { type ExecutedLine, KernelFault, type System } from '../../../model/vocabulary/index.js';
import { type Routines, readRoutines, Violation } from './calls.js';
import { type Firmware, FORBIDDEN, PORT, PORT_COUNT } from './firmware.js';
import { type Placement, schedulerTable, tooLarge, wbootTable } from './placement.js';
import { UsedRam } from './used-ram.js';

/** SIM: reset the RST 7.5 latch, and unmask all three interrupts. */
const UNMASK_ALL = 0x18;
/** Reset leaves the registers as they happen to be: these for some systems, and zeros for the others. */
const AT_POWER_ON = { a: 0xa5, f: 0x93, bc: 0x6b1d, de: 0x4e27, hl: 0x5c39, sp: 0x7a4f } as const;
const TRACE_CAPACITY = 0x10000;

export class TargetBoard {
  readonly board: Board;
  readonly cpu: Cpu;
  readonly ram: UsedRam;
  readonly routines: Routines;
  readonly annotations: AnnotationChecker;
  readonly coverage: Coverage = new Coverage();
  readonly trace: Trace = new Trace(TRACE_CAPACITY);
  /** What answers on the agent's ports. */
  host!: Required<Pick<Device, 'read' | 'write'>>;
  private readonly guards: Guards = new Guards();
  private tablesEnd: number = 0;

  constructor(
    readonly firmware: Firmware,
    freeRunning: boolean,
  ) {
    this.board = new Board({ timer: freeRunning });
    this.cpu = Object.assign(this.board.cpu, { guards: this.guards, coverage: this.coverage, trace: this.trace });
    this.ram = new UsedRam(this.cpu, this.guards, firmware.layout);
    this.routines = readRoutines(firmware.symbol);
    this.board.attach(PORT.started, PORT_COUNT, {
      read: (port: number): number => this.host.read(port),
      write: (port: number, value: number): void => this.host.write(port, value),
    });
    firmware.burn(this.cpu.memory, this.guards.marks);
    this.annotations = new AnnotationChecker(firmware.annotations, this.cpu, this.guards);
  }

  /** Burns a system's tables and presses reset. `period` is the 8253's count. */
  powerOn(system: System, placement: Placement, period: number): void {
    const { symbol, layout } = this.firmware;
    const config = symbol('WB_CONFIG');
    const records = wbootTable(system, placement, { sim: UNMASK_ALL, period }, symbol);
    if (config + records.length > RAM_START) throw tooLarge('EPROM', config + records.length - RAM_START);
    this.guards.marks.fill(FORBIDDEN, layout.SCH_TABLE, this.tablesEnd);
    this.burnTable(schedulerTable(system, symbol), layout.SCH_TABLE);
    this.burnTable(records, config);
    this.tablesEnd = config + records.length;
    this.board.reset();
    this.annotations.reset(system.tasks.length, system.priorities);
    if (system.tasks.length % 2 === 1) Object.assign(this.cpu, AT_POWER_ON);
    this.ram.open(system, placement);
    this.trace.length = 0;
  }

  /** Runs at most `count` instructions; says whether the CPU has halted in the idle loop. Going on past `limit` is a loop. */
  run(limit: number, count: number): boolean {
    const { cpu } = this;
    const reason = this.board.run(limit, count);
    if (reason === 'fault') throw new Violation(describeFault(cpu.fault as Fault));
    if (reason === 'time') throw new Violation('went into an endless loop');
    if (reason !== 'halt') return false;
    if (cpu.pc !== this.firmware.layout.SCH_IDLE_HALT + 1) throw new Violation('halted outside its idle loop');
    if (!cpu.interrupts.enabled) throw new Violation('halted with interrupts off');
    return true;
  }

  /** Those of the nucleus since `trace.length` was last set to 0, as far as the trace reaches back. */
  executed(): ExecutedLine[] {
    const { instructions } = this.firmware;
    return this.trace.addresses().flatMap((address: number): ExecutedLine | [] => instructions.get(address) ?? []);
  }

  /** Blames a violation on the last instruction of the nucleus that ran. Any other error stays as it is. */
  blame(error: unknown): unknown {
    if (!(error instanceof Violation)) return error;
    const last = this.executed().at(-1);
    return new KernelFault(`the nucleus ${error.message}`, last && { file: last.file, line: last.line });
  }

  private burnTable(bytes: readonly number[], address: number): void {
    this.board.load(bytes, address);
    this.guards.marks.fill(MARK.noExecute, address, address + bytes.length);
  }
}
