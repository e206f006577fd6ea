// The CPU as the analysis sees it, before an instruction.

import { type Byte, highOf, isReturnAddress, lowOf, ORIGIN, UNKNOWN, type Word, wordAt, wordOf } from './values.js';

/** The codes that instructions use, with the flags in the place of M. */
export const REGISTER = { B: 0, C: 1, D: 2, E: 3, H: 4, L: 5, F: 6, A: 7 } as const;
export const PAIR = { BC: 0, DE: 1, HL: 2, PSW: 3 } as const;

/** `opening` is after an EI that ends a stretch, when one more instruction runs before an interrupt can be taken. */
type Interrupts = 'on' | 'off' | 'opening';

export class State {
  registers: Byte[] = new Array(8).fill(UNKNOWN);
  /** Each from its top down. The task's stays as it was left while SP is on the system's. */
  taskStack: Byte[] = [];
  systemStack: Byte[] = [];
  /** The variables that are followed, by address. */
  variables: ReadonlyMap<number, Byte> = new Map();
  /** The registers at the last jump whose outcome was known. Keeping states apart by it unrolls a counted loop. */
  turn: string = '';
  /** Whether work left by an interrupt has been taken up. */
  drained: boolean = false;

  constructor(
    public pc: number,
    public onTask: boolean,
    public interrupts: Interrupts,
  ) {}

  get stack(): Byte[] {
    return this.onTask ? this.taskStack : this.systemStack;
  }

  /** The system stack ends at the top of memory. */
  get sp(): Word {
    return wordAt(this.onTask ? ORIGIN.task : ORIGIN.zero, -this.stack.length);
  }

  /** States with the same key are one node of the graph. The return addresses give each its calling context. */
  get key(): string {
    const shape = (stack: readonly Byte[]): string =>
      stack.reduce((text: string, byte: Byte): string => text + (isReturnAddress(byte) ? `${byte},` : '.'), '');
    const { pc, onTask, interrupts, drained, turn } = this;
    return `${pc} ${onTask} ${interrupts} ${drained} ${turn} ${shape(this.taskStack)} ${shape(this.systemStack)}`;
  }

  copy(): State {
    const copy = new State(this.pc, this.onTask, this.interrupts);
    copy.registers = this.registers.slice();
    copy.taskStack = this.taskStack.slice();
    copy.systemStack = this.systemStack.slice();
    copy.variables = this.variables;
    copy.turn = this.turn;
    copy.drained = this.drained;
    return copy;
  }

  /** Forgets whatever differs in a state with the same key, and says whether there was any. */
  join(other: State): boolean {
    const { variables } = this;
    const shared = [...variables].filter(([address, byte]: [number, Byte]) => other.variables.get(address) === byte);
    if (shared.length < variables.size) this.variables = new Map(shared);
    const forgotten =
      forgetDifferences(this.registers, other.registers) +
      forgetDifferences(this.taskStack, other.taskStack) +
      forgetDifferences(this.systemStack, other.systemStack);
    return forgotten > 0 || shared.length < variables.size;
  }

  pair(pair: number): Word {
    return wordOf(this.registers[highRegister(pair)], this.registers[highRegister(pair) ^ 1]);
  }

  setPair(pair: number, word: Word): this {
    this.registers[highRegister(pair)] = highOf(word);
    this.registers[highRegister(pair) ^ 1] = lowOf(word);
    return this;
  }

  push(word: Word): this {
    this.stack.push(highOf(word), lowOf(word));
    return this;
  }

  pushReturn(address: number): this {
    return this.push(wordAt(ORIGIN.code, address));
  }
}

export function highRegister(pair: number): number {
  return pair === PAIR.PSW ? REGISTER.A : pair * 2;
}

function forgetDifferences(bytes: Byte[], others: readonly Byte[]): number {
  let forgotten = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === others[at] || bytes[at] === UNKNOWN) continue;
    bytes[at] = UNKNOWN;
    forgotten++;
  }
  return forgotten;
}
