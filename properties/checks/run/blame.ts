// Says whose a fault is, the program's or the nucleus's, and at which line.

import { describeFault, type Fault, hex, isReturn } from '../../../emulator/cpu/index.js';
import type { CpuContext, RunEnded } from './cpu-context.js';
import { type Crossings, POP_HINT } from './crossings.js';
import type { Problem } from './result.js';

const LXI_SP: number = 0x31;
const SPHL: number = 0xf9;
/** SPHL also makes room for local variables, so an SP this near below its stack counts as an overrun. */
const NEAR: number = 256;

export class Blame {
  constructor(
    private readonly context: CpuContext,
    private readonly crossings: Crossings,
  ) {}

  /** Turns a fault that the CPU's guards found into a problem. */
  explain(fault: Fault): RunEnded {
    const { context } = this;
    const { kind, pc, address } = fault;
    if (kind === 'not-code') return this.wildJump(describeFault(fault));
    if (context.isUsers(pc) && context.trace.latest === pc && this.loadsSp(fault)) {
      return context.misuse('stack-left', `loaded SP with ${hex(address)}, outside the stack that it was given`, pc);
    }
    if (kind === 'stack-overflow') return this.overrun(pc);
    if (!context.isUsers(pc)) return this.inNucleus(describeFault(fault), pc);
    if (kind === 'stack-underflow') return context.misuse('stack-left', describeFault(fault), pc);
    if (kind === 'rom-write') return context.misuse('bad-write', describeFault(fault), pc);
    return context.misuse('bad-write', `wrote to ${context.program.ownerOf(address)}, at ${hex(address)}`, pc);
  }

  /** The last instruction went where it should not. */
  wildJump(action: string): RunEnded {
    const { context } = this;
    const { cpu, program, trace } = context;
    if (!context.isUsers(trace.latest)) {
      // An interrupt can come between the jump and its target.
      const departure = this.crossings.departureOf(context.guards.stacks.current);
      if (departure?.to === cpu.pc) return context.misuse('wild-jump', action, departure.from);
      return this.inNucleus(action, trace.latest);
    }
    // A bad return can land in data, which the CPU then runs through for a while.
    const addresses = [...trace.addresses(), cpu.pc];
    const at = addresses.findLastIndex(
      (address: number, index: number): boolean =>
        index < addresses.length - 1 && context.isUsers(address) && program.isInstruction(address),
    );
    if (at < 0 || !isReturn(cpu.memory[addresses[at]])) return context.misuse('wild-jump', action, trace.latest);
    const returned = `returned to ${hex(addresses[at + 1])}, which follows no call${POP_HINT}`;
    return context.misuse('wild-jump', returned, addresses[at]);
  }

  /** What goes wrong after the program has overwritten what the nucleus saved is the fault of that write. */
  traceBack(problem: Problem): Problem {
    const write = this.crossings.saved.latest;
    const victim = write?.stack.name;
    const astray = ['wild-jump', 'task-returned', 'stack-left'].includes(problem.kind) && problem.task === victim;
    if (write === null || !(problem.kind === 'nucleus-fault' || astray)) return problem;
    const what = victim
      ? `the saved registers or return address of task ${victim}`
      : "the nucleus's part of the system stack";
    const action = `wrote to ${what}, at ${hex(write.address)}; after that, ${problem.message}`;
    return this.context.misuse('bad-write', action, write.pc, write.task).problem as Problem;
  }

  private inNucleus(action: string, address: number): RunEnded {
    return this.context.problem('nucleus-fault', `the nucleus ${action}`, this.context.task, address);
  }

  private loadsSp({ pc, address }: Fault): boolean {
    const { cpu, guards } = this.context;
    const near = ((guards.stacks.current.start - address) & 0xffff) <= NEAR;
    return cpu.memory[pc] === LXI_SP || (cpu.memory[pc] === SPHL && !near);
  }

  /** The nucleus may have made the last push, and is to blame only if the task had left it its reserve. */
  private overrun(pc: number): RunEnded {
    const { context, crossings } = this;
    const { task, guards, program } = context;
    const { start, end } = guards.stacks.current;
    const own = context.isUsers(pc) ? pc : context.lastOwn();
    if (task === null) {
      if (own === undefined || !crossings.inRoutine) return this.inNucleus('overran the system stack', pc);
      return context.misuse('stack-overrun', `overran the system stack of ${end - start} bytes`, own);
    }
    const left = crossings.departureOf(guards.stacks.current)?.sp ?? Number.POSITIVE_INFINITY;
    if (guards.zone === 0 && left - crossings.saved.reserve >= start) {
      return this.inNucleus(`took more than its reserve of the stack of task ${task}`, pc);
    }
    const bytes = program.description.stacks.find((stack) => stack.task === task)?.own;
    const action = `overran its stack of ${end - start} bytes, ${bytes} of them its own`;
    return context.misuse('stack-overrun', action, context.calls.get(task)?.site ?? own ?? pc);
  }
}
