// The longest that a call, a tick or a signal can take, as a formula in the numbers of tasks and classes. As when it is
// measured, a step begins with no work left by earlier interrupts, and no further interrupt comes while it runs.

import { OPCODE, VECTORS } from '../../../../emulator/cpu/index.js';
import type { CallName } from '../../../../model/vocabulary/index.js';
import type { Formula } from '../result.js';
import { Graph, type GraphOptions, type Node, reachable } from './graph.js';
import { longestPath } from './longest-path.js';
import { INTERRUPT_STATES, opcodeOf } from './opcodes.js';
import { DEVICE_VECTORS, interrupted, OUTSIDE, type Program, type Remark, taskState } from './program.js';
import { State } from './state.js';
import { type Byte, isReturnAddress, UNKNOWN } from './values.js';

/** A bound, or why there is none. */
export type Time = Formula | Remark;

export const isBounded = (time: Time): time is Formula => 'base' in time;

/** How many tasks may be waiting when the step begins. */
type Waiting = 'all' | 'all but one';

export class Times {
  private readonly followed: ReadonlySet<number>;
  private readonly otherTasks: readonly (readonly Byte[])[];

  constructor(private readonly program: Program) {
    const words = ['PENDING', 'TICKS_OWED'].flatMap((name: string): number | [] => program.nucleus.find(name) ?? []);
    this.followed = new Set(words.flatMap((address: number): number[] => [address, address + 1]));
    this.otherTasks = this.stacksLeft();
  }

  /** Undefined if it is not linked. */
  call(op: CallName): Time | undefined {
    if (op === 'IT$SIGN') return this.signal([taskState(), this.idle()]);
    const entry = this.program.callState(op);
    return entry && this.longest(entry, 0, 'all but one');
  }

  tick(): Time {
    return combine([this.tickIn(taskState(), 'all but one'), this.tickIn(this.idle(), 'all')], Math.max);
  }

  /** A tick at which no wait ends. */
  dispatch(): Time {
    const timeOut = this.program.nucleus.find('WT_TIME_OUT');
    const admit = ({ pc }: State): boolean => pc !== timeOut;
    return combine(
      [taskState(), this.idle()].map((state: State) => this.tickIn(state, 'all', { admit })),
      Math.max,
    );
  }

  /** A signal on an idle CPU, and a tick that comes with it. The signal's task has no deadline, so the tick ends no wait of its. */
  interruptToTask(): Time {
    const parts = [this.signal([this.idle()]), this.tickIn(this.idle(), 'all but one')];
    return combine(parts, (one: number, other: number): number => one + other);
  }

  private tickIn(state: State, waiting: Waiting, options?: GraphOptions): Time {
    return this.longest(interrupted(state, VECTORS.rst75, state.pc), INTERRUPT_STATES, waiting, options);
  }

  private signal(states: readonly State[]): Time {
    const { find } = this.program.nucleus;
    const [drain, tick] = [find('LK_DRAIN'), find('SCH_TICK')];
    // IT$SIGN leaves its work through pointers, which cannot be followed. It is one piece at most, and no tick.
    const admit = (state: State): boolean => {
      const again = state.drained && state.pc === drain;
      state.drained ||= state.pc === drain;
      return !again && state.pc !== tick;
    };
    const entries = states.flatMap((state: State) =>
      DEVICE_VECTORS.map((at: number) => interrupted(state, at, state.pc)),
    );
    return combine(
      entries.map((entry: State): Time => this.longest(entry, INTERRUPT_STATES, 'all', { admit, followed: new Set() })),
      Math.max,
    );
  }

  /** Halted in the idle loop. */
  private idle(): State {
    return new State((this.program.nucleus.find('SCH_IDLE_HALT') as number) + 1, false, 'on');
  }

  private explore(entries: readonly State[], options: GraphOptions): { graph: Graph; roots: Node[] } {
    const { program } = this;
    const { followed = this.followed } = options;
    for (const entry of entries) entry.variables = new Map([...followed].map((address: number) => [address, 0]));
    const ends = ({ pc }: State): boolean => program.nucleus.memory[pc] === OPCODE.hlt;
    const graph = new Graph(program, { ...options, followed, ends });
    return { graph, roots: graph.explore(entries) };
  }

  /** The task that a dispatch starts was preempted in its own code, or has the rest of some call to run. */
  private stacksLeft(): Byte[][] {
    const { graph } = this.explore([interrupted(taskState(), VECTORS.rst75), ...this.program.taskCallStates()], {});
    const stacks = graph.resumed.map((stack: Byte[]) =>
      stack.map((byte: Byte) => (isReturnAddress(byte) ? byte : UNKNOWN)),
    );
    return [...new Map(stacks.map((stack: Byte[]): [string, Byte[]] => [stack.join(), stack])).values()];
  }

  private longest(entry: State, taking: number, waiting: Waiting, options?: GraphOptions): Time {
    const { nucleus, counts } = this.program;
    const [start] = this.explore([entry], { otherTasks: this.otherTasks, ...options }).roots;
    const last = [...reachable([start]).keys()].find((node: Node): boolean => node.lost !== undefined);
    if (last?.lost) return { address: last.state.pc, what: last.lost.message };
    const end = ({ state: { pc } }: Node): number | undefined => {
      if (pc === OUTSIDE.caller) return 0;
      return nucleus.memory[pc] === OPCODE.hlt ? opcodeOf(OPCODE.hlt).states : undefined;
    };
    const found = longestPath({ start, end, counts });
    if (found === undefined) return { address: entry.pc, what: 'has no path that ends' };
    if ('cycle' in found) {
      return { address: found.cycle[0].node.state.pc, what: 'has a loop with no @bound annotation' };
    }
    const { constant, tasks, others, classes } = found.loops;
    return {
      base: taking + found.states + constant - (waiting === 'all but one' ? others : 0),
      perTask: tasks + others,
      perClass: classes,
    };
  }
}

/** Term by term. */
function combine(times: readonly Time[], join: (one: number, other: number) => number): Time {
  return times.reduce((one: Time, other: Time): Time => {
    if (!isBounded(one) || !isBounded(other)) return isBounded(one) ? other : one;
    const term = (name: keyof Formula): number => join(one[name], other[name]);
    return { base: term('base'), perTask: term('perTask'), perClass: term('perClass') };
  });
}

export function statesFor({ base, perTask, perClass }: Formula, tasks: number, classes: number): number {
  return base + perTask * tasks + perClass * classes;
}
