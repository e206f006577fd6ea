export {
  type Annotation,
  AnnotationChecker,
  type Annotations,
  type CountBound,
  evaluate,
  type Linear,
} from './annotations.js';
export { isCall, isConditional, isReturn } from './branches.js';
export { Cpu, NO_PORTS, type StopReason } from './cpu.js';
export { describeFault, type Fault, hex } from './fault.js';
export { Guards, MARK, type Stack } from './guards.js';
export type { Instruction } from './instruction.js';
export { instructionSet, OPCODE } from './interpreter.js';
export { type InterruptSource, VECTORS } from './interrupts.js';
export type { Stretch } from './interrupts-off.js';
export { Coverage, Trace } from './profile.js';
export { copyRegisters, FLAG, REAL_FLAGS, Registers } from './registers.js';
export { type CpuSnapshot, restoreCpu, saveCpu } from './snapshot.js';
