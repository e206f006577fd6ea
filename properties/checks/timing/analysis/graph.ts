// The control-flow graph of the binary, found by abstract interpretation. A node is an instruction in a calling context,
// on a stack of a known depth, with interrupts on or off. Where two paths meet in one, what they disagree on is
// forgotten, and the node is worked out again until nothing changes. A branch has both edges unless its flag is known.

import { type Annotation, OPCODE } from '../../../../emulator/cpu/index.js';
import { applyEffect, Lost, loadSp, type MemoryMap, pop, StackLost } from './effects.js';
import { opcodeOf } from './opcodes.js';
import { OUTSIDE, type Program, type Remark } from './program.js';
import { PAIR, REGISTER, type State } from './state.js';
import { type Byte, isConstant, knownFlags, ORIGIN, offsetOf, originOf, UNKNOWN, wordOf } from './values.js';

export interface Edge {
  readonly to: Node;
  /** The T-states of the instruction that it leaves. */
  readonly states: number;
}

export interface Node {
  readonly state: State;
  edges: readonly Edge[];
  /** Why it has no edges, if the analysis could not follow it. */
  lost?: Lost;
}

export interface GraphOptions {
  /** Variables that no interrupt changes on these paths. */
  readonly followed?: ReadonlySet<number>;
  /** The stacks that a task other than the present one may have been left with. */
  readonly otherTasks?: readonly (readonly Byte[])[];
  /** Whether a path goes on to this state, which it may change. */
  readonly admit?: (state: State) => boolean;
  /** Whether a path ends in this state. */
  readonly ends?: (state: State) => boolean;
}

type Outcome = readonly [state: State, states: number];

const [PUSH, XTHL, SPHL] = [0xc5, 0xe3, 0xf9];
const DEEPEST_RECURSION = 4;
/** A counted loop is unrolled this far. */
const MOST_TURNS = 300;
const MOST_NODES = 40_000;

export class Graph {
  /** The stacks of tasks, as they were when one was taken up again by its saved SP. */
  readonly resumed: Byte[][] = [];
  private readonly nodes: Map<string, Node> = new Map();
  private readonly waiting: Set<Node> = new Set();
  private readonly turns: Map<number, Set<string>> = new Map();
  private readonly map: MemoryMap;

  constructor(
    private readonly program: Program,
    private readonly options: GraphOptions = {},
  ) {
    const { nucleusRam, systemStack } = program;
    this.map = { nucleusRam, systemStack, followed: options.followed ?? new Set() };
  }

  /** Adds all that can be reached from these states, and gives their nodes. */
  explore(states: readonly State[]): Node[] {
    const roots = states.map((state: State): Node => this.nodeOf(state));
    for (const node of this.waiting) {
      this.waiting.delete(node);
      this.expand(node);
    }
    return roots;
  }

  private nodeOf(state: State): Node {
    const { key } = state;
    const known = this.nodes.get(key);
    const node = known ?? { state, edges: [] };
    if (known === undefined) this.nodes.set(key, node);
    if (known === undefined || known.state.join(state)) this.waiting.add(node);
    return node;
  }

  private expand(node: Node): void {
    const { admit = (): boolean => true, ends } = this.options;
    if (node.state.pc === OUTSIDE.caller || ends?.(node.state)) return;
    try {
      const outcomes = this.outcomes(node.state).filter(([state]: Outcome): boolean => admit(state));
      node.edges = outcomes.map(([state, states]: Outcome): Edge => ({ to: this.nodeOf(state), states }));
    } catch (error) {
      if (!(error instanceof Lost)) throw error;
      node.edges = [];
      node.lost = error;
    }
  }

  private outcomes(before: State): Outcome[] {
    const { pc } = before;
    if (this.nodes.size > MOST_NODES) throw new Lost('has more paths than the analysis can follow');
    if (before.stack.length > 0x10000 - this.map.systemStack) throw new StackLost('lets a stack grow beyond any limit');
    if (pc === OUTSIDE.itRoutine || pc === OUTSIDE.routine) return this.inUsersCode(before);
    const { memory } = this.program.nucleus;
    const [code, operand] = [memory[pc], memory[pc + 1] | (memory[pc + 2] << 8)];
    const { size, states, condition } = opcodeOf(code);
    const next = before.copy();
    next.pc = pc + size;
    next.interrupts = interruptsAfter(code, before.interrupts);
    const { known, bits } = knownFlags(before.registers[REGISTER.F]);
    // A condition tests one flag, so these two cases are all that there are.
    const cases = condition ? [condition.holds(bits), condition.holds(bits | (0xff & ~known))] : [true, true];
    if (condition && cases[0] === cases[1]) this.noteTurn(next, pc);
    const skipped: Outcome[] = condition && cases.includes(false) ? [[next.copy(), condition.states]] : [];
    const taken = cases.includes(true) ? this.execute(next, pc, code, operand) : [];
    const outcomes = [...skipped, ...taken.map((state: State): Outcome => [state, states])];
    for (const [state] of outcomes) this.locate(state);
    return outcomes;
  }

  private execute(state: State, pc: number, code: number, operand: number): State[] {
    const { flow, vector } = opcodeOf(code);
    if (code === SPHL) return this.changeStack(state);
    if (code === OPCODE.sim) throw new Lost('changes the masks, which can keep an interrupt waiting as DI does');
    if (flow === 'indirect')
      return this.targets(state, pc).map((to: number) => Object.assign(state.copy(), { pc: to }));
    if (flow === 'call') pushReturn(state);
    if (flow === 'return' && this.isComputedJump(state, pc))
      throw new Lost('jumps by RET to an address that is not known');
    if (flow === 'next') applyEffect(state, code, operand, this.map);
    else state.pc = flow === 'return' ? popAddress(state) : (vector ?? operand);
    return [state];
  }

  /** PUSH or XTHL just before a RET is a way to jump, and no mistake. */
  private isComputedJump({ stack }: State, pc: number): boolean {
    const { lines, memory } = this.program.nucleus;
    const pushed = lines.has(pc - 1) && ((memory[pc - 1] & 0xcf) === PUSH || memory[pc - 1] === XTHL);
    return pushed && stack.at(-1) === UNKNOWN;
  }

  private locate(state: State): void {
    const { lines, find } = this.program.nucleus;
    if (lines.has(state.pc) || (state.pc >= OUTSIDE.caller && state.pc <= OUTSIDE.routine)) return;
    if (state.pc !== find('IT_RST55') && state.pc !== find('IT_RST65'))
      throw new Lost('goes on to what is not its code');
    state.pc = OUTSIDE.itRoutine;
  }

  private targets(state: State, pc: number): readonly number[] {
    const hl = state.pair(PAIR.HL);
    if (originOf(hl) === ORIGIN.zero || originOf(hl) === ORIGIN.code) return [offsetOf(hl)];
    const claim = this.program.claims.find((each: Annotation): boolean => each.address === pc && 'targets' in each);
    if (claim && 'targets' in claim) return claim.user ? [...claim.targets, OUTSIDE.routine] : claim.targets;
    throw new Lost('jumps to where no @jumps annotation says');
  }

  /** An SP that is not known, loaded under the lock, is a task's saved SP: its stack is as it was left. */
  private changeStack(state: State): State[] {
    const hl = state.pair(PAIR.HL);
    if (hl !== UNKNOWN || state.onTask) {
      loadSp(state, hl, this.map);
      return [state];
    }
    this.resumed.push(state.taskStack.slice());
    const stacks = [state.taskStack, ...(this.options.otherTasks ?? [])].filter(({ length }) => length > 0);
    if (stacks.length === 0)
      throw new Lost('leaves the system stack, although it has interrupted the holder of the lock');
    return stacks.map(
      (stack: readonly Byte[]): State =>
        Object.assign(state.copy(), { onTask: true, taskStack: [...stack], systemStack: [] }),
    );
  }

  private inUsersCode(before: State): Outcome[] {
    const after = before.copy();
    after.registers.fill(UNKNOWN);
    const sign = before.pc === OUTSIDE.itRoutine ? this.program.nucleus.find('IT$SIGN') : undefined;
    const signals = sign === undefined ? [] : [Object.assign(after.copy().pushReturn(OUTSIDE.routine), { pc: sign })];
    after.pc = popAddress(after);
    this.locate(after);
    return [after, ...signals].map((state: State): Outcome => [state, 0]);
  }

  private noteTurn(state: State, pc: number): void {
    const turns = this.turns.get(pc) ?? new Set();
    const turn = `${pc}:${state.registers.map((byte: Byte) => (isConstant(byte) ? byte : ''))}`;
    if (turns.size < MOST_TURNS) this.turns.set(pc, turns.add(turn));
    state.turn = turns.has(turn) ? turn : '';
  }
}

function pushReturn(state: State): void {
  const { stack } = state.pushReturn(state.pc);
  const depth = stack.filter((byte: Byte): boolean => byte === stack[stack.length - 2]).length;
  if (depth > DEEPEST_RECURSION) throw new StackLost('makes a recursive call that has no bound');
}

function popAddress(state: State): number {
  const address = wordOf(...pop(state));
  if (originOf(address) === ORIGIN.code || originOf(address) === ORIGIN.zero) return offsetOf(address);
  throw new StackLost('returns with its stack out of balance');
}

function interruptsAfter(code: number, before: State['interrupts']): State['interrupts'] {
  if (code === OPCODE.di) return 'off';
  if (code === OPCODE.ei) return before === 'on' ? 'on' : 'opening';
  return before === 'opening' ? 'on' : before;
}

/** In breadth-first order, each with the node from which it was first reached. Paths go on only from nodes that `pass`. */
export function reachable(
  roots: readonly Node[],
  pass: (node: Node) => boolean = (): boolean => true,
): Map<Node, Node | null> {
  const parents = new Map<Node, Node | null>(roots.map((root: Node): [Node, null] => [root, null]));
  for (const node of parents.keys()) {
    if (pass(node)) for (const { to } of node.edges) if (!parents.has(to)) parents.set(to, node);
  }
  return parents;
}

export function pathTo(node: Node, parents: ReadonlyMap<Node, Node | null>): Node[] {
  const path: Node[] = [];
  for (let at: Node | null | undefined = node; at; at = parents.get(at)) path.push(at);
  return path.reverse();
}

/** At the node's instruction or, in users' code, the last of the nucleus before it. */
export function remarkAt(node: Node, what: string, parents: ReadonlyMap<Node, Node | null>): Remark {
  const last = pathTo(node, parents).findLast(({ state }: Node): boolean => state.pc < OUTSIDE.caller);
  return { address: (last ?? node).state.pc, what };
}
