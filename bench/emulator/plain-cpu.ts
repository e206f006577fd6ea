// The baseline: an 8085 as one would first write it, with a method for each instruction, flags as booleans and a table
// to dispatch on. Like ours it counts T-states, keeps every flag and refuses writes to EPROM. It leaves out ports,
// interrupts and the undocumented opcodes. As it shares no code with ours, a test also uses it as a second opinion.

import { DE, HL, M, PlainMachine } from './plain-machine.js';
import { instructionOf } from './plain-opcodes.js';

const target = (op: number): number => (op >> 3) & 7;
const source = (op: number): number => op & 7;
const pairOf = (op: number): number => (op >> 4) & 3;
const aluStates = (op: number): number => (source(op) === M ? 7 : 4);

/** Each instruction's method gets the opcode and returns the T-states it took. */
export class PlainCpu extends PlainMachine {
  cycles: number = 0;
  instructions: number = 0;
  halted: boolean = false;

  step(): void {
    const op = this.fetch();
    this.cycles += METHODS[op].call(this, op);
    this.instructions += 1;
  }

  nop(): number {
    return 4;
  }

  hlt(): number {
    this.halted = true;
    return 5;
  }

  mov(op: number): number {
    this.set(target(op), this.get(source(op)));
    return target(op) === M || source(op) === M ? 7 : 4;
  }

  mvi(op: number): number {
    this.set(target(op), this.fetch());
    return target(op) === M ? 10 : 7;
  }

  lxi(op: number): number {
    this.setPair(pairOf(op), this.fetchWord());
    return 10;
  }

  stax(op: number): number {
    this.write(this.pair(pairOf(op)), this.a);
    return 7;
  }

  ldax(op: number): number {
    this.a = this.memory[this.pair(pairOf(op))];
    return 7;
  }

  shld(): number {
    this.writeWord(this.fetchWord(), this.pair(HL));
    return 16;
  }

  lhld(): number {
    this.setPair(HL, this.readWord(this.fetchWord()));
    return 16;
  }

  sta(): number {
    this.write(this.fetchWord(), this.a);
    return 13;
  }

  lda(): number {
    this.a = this.memory[this.fetchWord()];
    return 13;
  }

  xchg(): number {
    const hl = this.pair(HL);
    this.setPair(HL, this.pair(DE));
    this.setPair(DE, hl);
    return 4;
  }

  xthl(): number {
    const top = this.readWord(this.sp);
    this.writeWord(this.sp, this.pair(HL));
    this.setPair(HL, top);
    return 16;
  }

  sphl(): number {
    this.sp = this.pair(HL);
    return 6;
  }

  pushPsw(): number {
    this.pushWord((this.a << 8) | this.f);
    return 12;
  }

  popPsw(): number {
    const word = this.popWord();
    this.a = word >> 8;
    this.f = word;
    return 10;
  }

  push(op: number): number {
    this.pushWord(this.pair(pairOf(op)));
    return 12;
  }

  pop(op: number): number {
    this.setPair(pairOf(op), this.popWord());
    return 10;
  }

  add(op: number): number {
    this.a = this.sum(this.a, this.operand(op), false);
    return aluStates(op);
  }

  adc(op: number): number {
    this.a = this.sum(this.a, this.operand(op), this.carry);
    return aluStates(op);
  }

  sub(op: number): number {
    this.a = this.difference(this.a, this.operand(op), false);
    return aluStates(op);
  }

  sbb(op: number): number {
    this.a = this.difference(this.a, this.operand(op), this.carry);
    return aluStates(op);
  }

  ana(op: number): number {
    this.logic(this.a & this.operand(op), true);
    return aluStates(op);
  }

  xra(op: number): number {
    this.logic(this.a ^ this.operand(op), false);
    return aluStates(op);
  }

  ora(op: number): number {
    this.logic(this.a | this.operand(op), false);
    return aluStates(op);
  }

  cmp(op: number): number {
    this.difference(this.a, this.operand(op), false);
    return aluStates(op);
  }

  inr(op: number): number {
    const carry = this.carry;
    this.set(target(op), this.sum(this.get(target(op)), 1, false));
    this.carry = carry;
    return target(op) === M ? 10 : 4;
  }

  dcr(op: number): number {
    const carry = this.carry;
    this.set(target(op), this.difference(this.get(target(op)), 1, false));
    this.carry = carry;
    return target(op) === M ? 10 : 4;
  }

  inx(op: number): number {
    this.k = this.pair(pairOf(op)) === 0xffff;
    this.setPair(pairOf(op), this.pair(pairOf(op)) + 1);
    return 6;
  }

  dcx(op: number): number {
    this.k = this.pair(pairOf(op)) === 0;
    this.setPair(pairOf(op), this.pair(pairOf(op)) - 1);
    return 6;
  }

  dad(op: number): number {
    const left = this.pair(HL);
    const right = this.pair(pairOf(op));
    const total = left + right;
    this.carry = total > 0xffff;
    this.overflow = ((left ^ total) & (right ^ total) & 0x8000) !== 0;
    this.setPair(HL, total);
    return 10;
  }

  rlc(): number {
    this.shiftLeft(this.a > 0x7f);
    return 4;
  }

  ral(): number {
    this.shiftLeft(this.carry);
    return 4;
  }

  rrc(): number {
    this.shiftRight((this.a & 1) === 1);
    return 4;
  }

  rar(): number {
    this.shiftRight(this.carry);
    return 4;
  }

  daa(): number {
    const carry = this.carry || this.a > 0x99;
    const low = this.halfCarry || (this.a & 0xf) > 9 ? 6 : 0;
    this.a = this.sum(this.a, (carry ? 0x60 : 0) + low, false);
    this.carry = carry;
    return 4;
  }

  cma(): number {
    this.a = ~this.a;
    return 4;
  }

  stc(): number {
    this.carry = true;
    return 4;
  }

  cmc(): number {
    this.carry = !this.carry;
    return 4;
  }

  jmp(): number {
    this.pc = this.fetchWord();
    return 10;
  }

  call(): number {
    const address = this.fetchWord();
    this.pushWord(this.pc);
    this.pc = address;
    return 18;
  }

  ret(): number {
    this.pc = this.popWord();
    return 10;
  }

  rst(op: number): number {
    this.pushWord(this.pc);
    this.pc = op & 0x38;
    return 12;
  }

  pchl(): number {
    this.pc = this.pair(HL);
    return 6;
  }

  jcc(op: number): number {
    if (this.holds(target(op))) return this.jmp();
    this.fetchWord();
    return 7;
  }

  ccc(op: number): number {
    if (this.holds(target(op))) return this.call();
    this.fetchWord();
    return 9;
  }

  rcc(op: number): number {
    if (!this.holds(target(op))) return 6;
    this.ret();
    return 12;
  }

  private operand(op: number): number {
    return op >= 0xc0 ? this.fetch() : this.get(source(op));
  }

  private shiftLeft(incoming: boolean): void {
    this.carry = this.a > 0x7f;
    this.a = (this.a << 1) | +incoming;
    this.overflow = this.carry !== this.a > 0x7f;
  }

  private shiftRight(incoming: boolean): void {
    this.carry = (this.a & 1) === 1;
    this.a = (this.a >> 1) | (+incoming << 7);
    this.overflow = false;
  }
}

const METHODS: readonly ((op: number) => number)[] = Array.from(
  { length: 256 },
  (_: unknown, op: number) => PlainCpu.prototype[instructionOf(op) ?? 'hlt'],
);
