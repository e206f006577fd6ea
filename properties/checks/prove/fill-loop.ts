// Wboot fills a ring by signalling it `filled` times, and the flow falls at whichever signal passes the margin. That
// makes some 65,000 long paths. So the paths of this one loop are merged after each round: where two leave different
// values, the machine goes on with "this one if the first path was taken, else that one". Nothing is lost by it.
//
// A round that does more than compute (it faults, uses a port, moves SP or goes on too long) is left to run unmerged.

import { type Cpu, type Guards, OPCODE, type StopReason } from '../../../emulator/cpu/index.js';
import type { Firmware } from '../../../impl/nucleus/rig/firmware.js';
import { MAX_EXCHANGE_SIZE } from '../../../model/vocabulary/index.js';
import { writableRam } from './nucleus-side.js';
import { type Bdd, FALSE } from './symbolic/bdd.js';
import type { Numbers, Value } from './symbolic/numbers.js';
import { concrete } from './symbolic/operators.js';
import { GROUP } from './variables.js';

const REGISTERS = ['a', 'f', 'bc', 'de', 'hl'] as const;
/** RIM, SIM, HLT, OUT, IN, DI and EI: the only instructions that reach anything but registers and memory. */
const CONTROL: readonly number[] = Object.values(OPCODE);
const LONGEST_ROUND = 1000;

interface Machine {
  /** When the machine is in this state. */
  readonly condition: Bdd;
  /** The registers, then RAM. */
  readonly values: readonly Value[];
  readonly marks: readonly number[];
  readonly cycles: number;
}

/** Runs `boot`, which boots the nucleus on this CPU. */
export function mergingFills<Result>(numbers: Numbers, cpu: Cpu, { linked }: Firmware, boot: () => Result): Result {
  const [head, exit] = [linked.find('IT_CREATE_FILLED'), linked.find('WB_NEXT')];
  if (head === undefined || exit === undefined) return boot();
  const { run } = cpu;
  const stepOnce = (until?: number): StopReason => run.call(cpu, until, 1);
  cpu.run = (until?: number, count: number = Number.POSITIVE_INFINITY): StopReason => {
    for (let left = count; left > 0; left--) {
      if (cpu.pc === head && !new FillLoop(numbers, cpu, stepOnce, exit).run()) return run.call(cpu, until, left);
      const reason = stepOnce(until);
      if (reason !== 'count') return reason;
    }
    return 'count';
  };
  try {
    return boot();
  } finally {
    cpu.run = run;
  }
}

class FillLoop {
  private readonly addresses: readonly number[];
  private readonly guards: Guards;
  private readonly start: Pick<Cpu, 'pc' | 'sp'> & { readonly stack: Guards['stacks']['current'] };

  constructor(
    private readonly numbers: Numbers,
    private readonly cpu: Cpu,
    private readonly stepOnce: () => StopReason,
    private readonly exit: number,
  ) {
    this.addresses = writableRam(cpu);
    this.guards = cpu.guards as Guards;
    this.start = { pc: cpu.pc, sp: cpu.sp, stack: this.guards.stacks.current };
  }

  /** Leaves the CPU at the loop's exit. Or gives false and leaves it as it was, on a path that must run unmerged. */
  run(): boolean {
    const { bdd, paths } = this.numbers;
    // Assuming less is safe, and lets boots that differ in other things share the work.
    const first = this.save(bdd.all(paths.condition.filter((part) => bdd.groups(part) & GROUP.ring)));
    let looping: Machine | undefined = first;
    let finished: Machine | undefined;
    for (let round = 0; looping !== undefined; round++) {
      const before: Machine = looping;
      looping = undefined;
      for (const { result, condition } of paths.nested([before.condition], () => this.round(before))) {
        const after = { ...result.machine, condition: bdd.all(condition) };
        if (result.pc === this.exit) finished = this.merged(after, finished);
        else if (result.pc === this.start.pc && round < MAX_EXCHANGE_SIZE) looping = this.merged(after, looping);
        else if (paths.decide(after.condition)) {
          this.restore(first);
          return false;
        }
      }
    }
    this.restore(finished as Machine);
    this.cpu.pc = this.exit;
    return true;
  }

  /** `pc` is absent unless it has come to the head or the exit. */
  private round(before: Machine): { machine: Machine; pc?: number } {
    const { cpu, start } = this;
    this.restore(before);
    for (let left = LONGEST_ROUND; left > 0; left--) {
      if (CONTROL.includes(concrete(cpu.memory[cpu.pc])) || this.stepOnce() !== 'count') break;
      cpu.pc = concrete(cpu.pc);
      if (cpu.pc !== start.pc && cpu.pc !== this.exit) continue;
      if (cpu.sp !== start.sp || this.guards.stacks.current !== start.stack) break;
      this.numbers.paths.requireExact();
      return { machine: this.save(FALSE), pc: cpu.pc };
    }
    return { machine: before };
  }

  /** A byte counts as written only if both have written it. */
  private merged(one: Machine, other: Machine | undefined): Machine {
    if (other === undefined) return one;
    return {
      condition: this.numbers.bdd.or(one.condition, other.condition),
      values: one.values.map((value, at) => this.numbers.choose(other.condition, other.values[at], value)),
      marks: one.marks.map((marks, at) => marks | other.marks[at]),
      cycles: Math.max(one.cycles, other.cycles),
    };
  }

  private save(condition: Bdd): Machine {
    const { cpu, addresses, guards } = this;
    const values = [...REGISTERS.map((name) => cpu[name]), ...addresses.map((address) => cpu.memory[address])];
    return { condition, values, marks: addresses.map((address) => guards.marks[address]), cycles: cpu.cycles };
  }

  private restore({ values, marks, cycles }: Machine): void {
    const { cpu, guards, start } = this;
    for (const [at, name] of REGISTERS.entries()) cpu[name] = values[at] as number;
    for (const [at, address] of this.addresses.entries()) {
      cpu.memory[address] = values[REGISTERS.length + at] as number;
      guards.marks[address] = marks[at];
    }
    Object.assign(cpu, { pc: start.pc, sp: start.sp, cycles });
    guards.stacks.enter(start.stack);
  }
}
