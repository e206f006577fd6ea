// What an instruction that goes on to the next does to registers, stacks and variables, as far as that can be known.
//
// A store through a pointer that is not known is taken to reach neither a stack nor a variable that is followed.

import { FLAG, OPCODE } from '../../../../emulator/cpu/index.js';
import { type Computation, computationOf, M, runAlone } from './opcodes.js';
import { highRegister, PAIR, REGISTER, type State } from './state.js';
import {
  type Byte,
  flagsOf,
  isConstant,
  knownFlags,
  ORIGIN,
  offsetOf,
  originOf,
  plus,
  stepped,
  UNKNOWN,
  type Word,
} from './values.js';

const { D, E, H, L, F, A } = REGISTER;

/** Why the analysis cannot go on from an instruction, in words that follow "the nucleus". */
export class Lost extends Error {}

/** The same where the cause is a stack out of balance or without end, which no annotation would mend. */
export class StackLost extends Lost {}

export interface MemoryMap {
  /** Tasks' stacks lie below it. */
  readonly nucleusRam: number;
  /** The system stack lies from here up. */
  readonly systemStack: number;
  /** The variables that are followed whatever they hold. Others are, while they hold an SP. */
  readonly followed: ReadonlySet<number>;
}

/** Changes `state`. SPHL is left to the caller, as it may have several outcomes. */
export function applyEffect(state: State, code: number, operand: number, map: MemoryMap): void {
  const { registers } = state;
  const memory = new Memory(state, map);
  const [middle, source, pair] = [(code >> 3) & 7, code & 7, (code >> 4) & 3];
  const get = (register: number): Byte => (register === M ? memory.load(state.pair(PAIR.HL)) : registers[register]);
  const set = (register: number, byte: Byte): void => {
    if (register === M) memory.store(state.pair(PAIR.HL), byte);
    else registers[register] = byte;
  };
  // Where PUSH and POP have PSW, the others have SP.
  const word = (): Word => (pair === PAIR.PSW ? state.sp : state.pair(pair));
  const setWord = (value: Word): unknown =>
    pair === PAIR.PSW ? loadSp(state, value, map) : state.setPair(pair, value);
  const address = (): Word => (pair < PAIR.HL ? state.pair(pair) : operand);
  const computation = computationOf(code);

  if (computation) compute(state, code, operand, computation, get, set);
  else if (code === OPCODE.in || code === OPCODE.rim) registers[A] = UNKNOWN;
  else if ((code & 0xc0) === 0x40 && code !== OPCODE.hlt)
    set(middle, get(source)); // MOV
  else if ((code & 0xc7) === 0x06)
    set(middle, operand & 0xff); // MVI
  else if ((code & 0xcf) === 0x01)
    setWord(operand); // LXI
  else if ((code & 0xc7) === 0x03)
    setWord(plus(word(), code & 8 ? -1 : 1)); // INX, DCX
  else if ((code & 0xcf) === 0x09)
    add(state, word(), map); // DAD
  else if (code === 0x22 || code === 0xd9)
    memory.storeHl(address()); // SHLD, SHLX
  else if (code === 0x2a || code === 0xed)
    memory.loadHl(code === 0x2a ? operand : state.pair(PAIR.DE)); // LHLD, LHLX
  else if ((code & 0xcf) === 0x02)
    memory.store(address(), registers[A]); // STAX, STA
  else if ((code & 0xcf) === 0x0a)
    registers[A] = memory.load(address()); // LDAX, LDA
  else if ((code & 0xcf) === 0xc5) state.stack.push(registers[highRegister(pair)], registers[highRegister(pair) ^ 1]);
  else if ((code & 0xcf) === 0xc1) [registers[highRegister(pair)], registers[highRegister(pair) ^ 1]] = pop(state);
  else if (code === 0xe3)
    registers.splice(H, 2, ...exchangeTop(state)); // XTHL
  else if (code === 0xeb)
    registers.splice(D, 4, registers[H], registers[L], registers[D], registers[E]); // XCHG
  else if (code === 0x28)
    state.setPair(PAIR.DE, plus(state.pair(PAIR.HL), operand & 0xff)); // LDHI
  else if (code === 0x38) state.setPair(PAIR.DE, plus(state.sp, operand & 0xff)); // LDSI
}

/** The high byte, then the low. */
export function pop({ stack }: State): [Byte, Byte] {
  if (stack.length < 2) throw new StackLost('takes more off a stack than is on it');
  return stack.splice(-2) as [Byte, Byte];
}

function exchangeTop(state: State): [Byte, Byte] {
  const top = pop(state);
  state.stack.push(state.registers[H], state.registers[L]);
  return top;
}

export function loadSp(state: State, sp: Word, { systemStack }: MemoryMap): void {
  const depth = -sp & 0xffff;
  const onTask = originOf(sp) === ORIGIN.task;
  if ((!onTask && originOf(sp) !== ORIGIN.zero) || depth > 2 * (0x10000 - systemStack)) {
    throw new Lost("points SP at what is neither the task's stack nor the system stack");
  }
  if (onTask) state.systemStack = [];
  state.onTask = onTask;
  const { stack } = state;
  while (stack.length < depth) stack.push(UNKNOWN);
  stack.length = depth;
}

function compute(
  { registers }: State,
  code: number,
  operand: number,
  { reads, writes, flagsRead, flagsWritten }: Computation,
  get: (register: number) => Byte,
  set: (register: number, byte: Byte) => void,
): void {
  const { known, bits } = knownFlags(registers[F]);
  const usesM = reads.includes(M);
  if ((flagsRead & ~known) === 0 && reads.every((read: number) => isConstant(get(read))) && !writes.includes(M)) {
    const values = registers.map((byte: Byte): number => (isConstant(byte) ? byte : 0)).with(F, bits);
    runAlone(code, operand & 0xff, values, usesM ? get(M) : undefined);
    for (const register of writes) set(register, values[register]);
    if (flagsWritten !== 0) registers[F] = flagsOf(known | flagsWritten, values[F]);
    return;
  }
  const steps = (code & 0xc6) === 0x04 && !usesM;
  for (const register of writes) set(register, steps ? stepped(get(register), code & 1 ? -1 : 1) : UNKNOWN);
  if (flagsWritten !== 0) registers[F] = flagsOf(known & ~flagsWritten, bits);
}

/** DAD. This decides the tests of the lock: a sum with SP carries or not by which stack SP is on. */
function add(state: State, word: Word, { nucleusRam }: MemoryMap): void {
  const hl = state.pair(PAIR.HL);
  const [constant, other] = originOf(hl) === ORIGIN.zero ? [hl, word] : [word, hl];
  const summed = originOf(constant) === ORIGIN.zero && other !== UNKNOWN;
  const isNumber = summed && originOf(other) === ORIGIN.zero;
  const staysLow = summed && originOf(other) === ORIGIN.task && other === state.sp && constant < 0x10000 - nucleusRam;
  const { known, bits } = knownFlags(state.registers[F]);
  const carry = isNumber && constant + other > 0xffff ? FLAG.carry : 0;
  state.registers[F] = flagsOf(
    isNumber || staysLow ? known | FLAG.carry : known & ~FLAG.carry,
    (bits & ~FLAG.carry) | carry,
  );
  state.setPair(PAIR.HL, summed ? plus(other, constant) : UNKNOWN);
}

class Memory {
  constructor(
    private readonly state: State,
    private readonly map: MemoryMap,
  ) {}

  load(address: Word): Byte {
    return this.stackAt(address)?.[indexOf(address)] ?? this.state.variables.get(address) ?? UNKNOWN;
  }

  loadHl(address: Word): void {
    this.state.registers.splice(H, 2, this.load(plus(address, 1)), this.load(address));
  }

  store(address: Word, byte: Byte, isSp: boolean = false): void {
    const { state } = this;
    const follow = isSp || this.map.followed.has(address);
    const stack = this.stackAt(address);
    if (stack !== undefined) {
      if (indexOf(address) < stack.length) stack[indexOf(address)] = byte;
    } else if (originOf(address) === ORIGIN.zero && (follow || state.variables.has(address))) {
      state.variables = new Map(state.variables).set(address, follow ? byte : UNKNOWN);
    }
  }

  storeHl(address: Word): void {
    const { registers } = this.state;
    const isSp = this.stackAt(this.state.pair(PAIR.HL)) !== undefined;
    this.store(address, registers[L], isSp);
    this.store(plus(address, 1), registers[H], isSp);
  }

  private stackAt(address: Word): Byte[] | undefined {
    if (originOf(address) === ORIGIN.task) return this.state.taskStack;
    return originOf(address) === ORIGIN.zero && address >= this.map.systemStack ? this.state.systemStack : undefined;
  }
}

function indexOf(address: Word): number {
  return 0xffff - offsetOf(address);
}
