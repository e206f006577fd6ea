// The board with the firmware in its EPROM and every guard on. One target serves all the systems that a kernel boots.

import { Board, type Device } from '../../../emulator/board/index.js';
import {
  AnnotationChecker,
  Coverage,
  type Cpu,
  describeFault,
  type Fault,
  Guards,
  Trace,
} from '../../../emulator/cpu/index.js';
import { type ExecutedLine, KernelFault, type System } from '../../../model/vocabulary/index.js';
import { type Routines, readRoutines, Violation } from './calls.js';
import { Eprom } from './eprom.js';
import { type Firmware, PORT, PORT_COUNT } from './firmware.js';
import { type Hardware, type Placement, schedulerTable, wbootTable } from './placement.js';
import { UsedRam } from './used-ram.js';

/** Reset leaves the registers as they happen to be: these for some systems, and zeros for the others. */
const AT_POWER_ON = { a: 0xa5, f: 0x93, bc: 0x6b1d, de: 0x4e27, hl: 0x5c39, sp: 0x7a4f } as const;
const TRACE_CAPACITY = 0x10000;

export class TargetBoard {
  readonly board: Board;
  readonly cpu: Cpu;
  readonly eprom: Eprom;
  readonly ram: UsedRam;
  readonly routines: Routines;
  readonly annotations: AnnotationChecker;
  readonly coverage: Coverage = new Coverage();
  readonly trace: Trace = new Trace(TRACE_CAPACITY);
  /** What answers on the agent's ports. */
  host!: Required<Pick<Device, 'read' | 'write'>>;
  private readonly guards: Guards = new Guards();
  /** The address of the last SIM. */
  lastSim: number | undefined;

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
    this.eprom = new Eprom(firmware, this.cpu, this.guards.marks, this.coverage);
    this.annotations.linked = (address: number): number => this.eprom.linked(address);
    this.cpu.onSim = (): void => {
      this.lastSim = this.trace.latest;
    };
  }

  /** Burns a system's tables and presses reset. The EPROM has been arranged for it. */
  powerOn(system: System, placement: Placement, hardware: Hardware): void {
    const { eprom } = this;
    eprom.burn(schedulerTable(system, eprom.layout), wbootTable(system, placement, hardware, eprom.label));
    this.board.reset();
    this.annotations.reset(system.tasks.length, system.priorities);
    if (system.tasks.length % 2 === 1) Object.assign(this.cpu, AT_POWER_ON);
    this.ram.open(system, placement);
    this.trace.length = 0;
    this.lastSim = undefined;
  }

  /** Runs at most `count` instructions; says whether the CPU has halted in the idle loop. Going on past `limit` is a loop. */
  run(limit: number, count: number): boolean {
    const { cpu } = this;
    const reason = this.board.run(limit, count);
    if (reason === 'fault') throw new Violation(describeFault(cpu.fault as Fault));
    if (reason === 'time') throw new Violation('went into an endless loop');
    if (reason !== 'halt') return false;
    if (cpu.pc !== this.eprom.layout.SCH_IDLE_HALT + 1) throw new Violation('halted outside its idle loop');
    if (!cpu.interrupts.enabled) throw new Violation('halted with interrupts off');
    return true;
  }

  /** Those of the nucleus since `trace.length` was last set to 0, as far as the trace reaches back. */
  executed(): ExecutedLine[] {
    return this.trace.addresses().flatMap((address: number): ExecutedLine | [] => this.instructionAt(address) ?? []);
  }

  /** Undefined outside the nucleus. */
  instructionAt(address: number): ExecutedLine | undefined {
    return this.firmware.instructions.get(this.eprom.linked(address));
  }

  /** Blames a violation on the last instruction of the nucleus that ran. Any other error stays as it is. */
  blame(error: unknown): unknown {
    if (!(error instanceof Violation)) return error;
    const last = error.address === undefined ? this.executed().at(-1) : this.instructionAt(error.address);
    return new KernelFault(`the nucleus ${error.message}`, last && { file: last.file, line: last.line });
  }
}
