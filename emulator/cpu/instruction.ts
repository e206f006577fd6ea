// The terms in which the instruction set is written. An instruction's effect is a fragment of JavaScript, so that
// `interpreter.ts` can join all of them into one switch over local variables, with or without the checks.
//
// A fragment sees the registers a, f, bc, de, hl, sp and pc (the address of the instruction), the flag tables, and the
// scratch variables v, w and r. It reaches memory before it changes a register, so a refused access leaves them intact.

/** The parts of an effect that differ between a plain and a checked interpreter. */
export interface Access {
  /** Sets the variable `target` to the byte at `address`. */
  load(target: string, address: string): string;
  store(address: string, value: string): string;
}

export interface Instruction {
  readonly opcode: number;
  readonly size: number;
  /** T-states; for a conditional instruction, when the condition holds. */
  readonly states: number;
  readonly effect: string;
  /** Where it goes after its effect, if not to the next instruction. */
  readonly target?: string;
  /** Unless `test` holds, it does nothing and takes `states`. */
  readonly condition?: { readonly test: string; readonly states: number };
  /** Whether it moves SP along a stack, or loads it and so may change stacks. */
  readonly stack?: 'moves' | 'loads';
}

export const BYTE_OPERAND: string = 'memory[(pc + 1) & 0xffff]';
export const WORD_OPERAND: string = `(${BYTE_OPERAND} | (memory[(pc + 2) & 0xffff] << 8))`;

/** In the order of their codes. */
export const PAIRS: readonly string[] = ['bc', 'de', 'hl', 'sp'];

/** What a 3-bit register field names. */
export interface Register {
  readonly code: number;
  readonly inMemory: boolean;
  /** Copies it to v. */
  readonly get: string;
  /** Copies v to it. */
  readonly set: string;
}

/** B, C, D, E, H, L, M and A. */
export function registers({ load, store }: Access): Register[] {
  const halves = ['bc', 'de', 'hl'].flatMap((pair: string): string[][] => [
    [`v = ${pair} >> 8;`, `${pair} = (${pair} & 0xff) | (v << 8);`],
    [`v = ${pair} & 0xff;`, `${pair} = (${pair} & 0xff00) | v;`],
  ]);
  return [...halves, [load('v', 'hl'), store('hl', 'v')], ['v = a;', 'a = v;']].map(
    ([get, set]: string[], code: number): Register => ({ code, inMemory: code === 6, get, set }),
  );
}

export function op(opcode: number, size: number, states: number, effect: string): Instruction {
  return { opcode, size, states, effect };
}

export function after(address: string, bytes: number): string {
  return `((${address} + ${bytes}) & 0xffff)`;
}

/** Sets w to the word at `address`. */
export function loadWord({ load }: Access, address: string): string {
  return `${load('w', address)} ${load('v', after(address, 1))} w |= v << 8;`;
}

export function storeWord({ store }: Access, address: string, word: string): string {
  return `${store(address, `${word} & 0xff`)} ${store(after(address, 1), `${word} >> 8`)}`;
}

export function push(access: Access, word: string): string {
  return `r = ${after('sp', -2)}; ${storeWord(access, 'r', word)} sp = r;`;
}

/** Pops into w. */
export function pop(access: Access): string {
  return `${loadWord(access, 'sp')} sp = ${after('sp', 2)};`;
}
