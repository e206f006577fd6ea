// The baseline's registers, flags and memory, and the arithmetic that its instructions share.

// The codes of registers and of pairs.
export const M: number = 6;
const A: number = 7;
export const DE: number = 1;
export const HL: number = 2;
const SP: number = 3;

const EVEN_PARITY: readonly boolean[] = Array.from(
  { length: 256 },
  (_: unknown, value: number): boolean => value.toString(2).split('1').length % 2 === 1,
);

export class PlainMachine {
  readonly memory: Uint8Array = new Uint8Array(0x10000);
  readonly registers: Uint8Array = new Uint8Array(8);
  romSize: number = 0;
  sp: number = 0;
  pc: number = 0;
  sign: boolean = false;
  zero: boolean = false;
  k: boolean = false;
  halfCarry: boolean = false;
  parity: boolean = false;
  overflow: boolean = false;
  carry: boolean = false;

  get a(): number {
    return this.registers[A];
  }

  set a(value: number) {
    this.registers[A] = value;
  }

  get f(): number {
    const high = (+this.sign << 7) | (+this.zero << 6) | (+this.k << 5) | (+this.halfCarry << 4);
    return high | (+this.parity << 2) | (+this.overflow << 1) | +this.carry;
  }

  set f(value: number) {
    this.sign = (value & 0x80) !== 0;
    this.zero = (value & 0x40) !== 0;
    this.k = (value & 0x20) !== 0;
    this.halfCarry = (value & 0x10) !== 0;
    this.parity = (value & 0x04) !== 0;
    this.overflow = (value & 0x02) !== 0;
    this.carry = (value & 0x01) !== 0;
  }

  pair(code: number): number {
    return code === SP ? this.sp : (this.registers[2 * code] << 8) | this.registers[2 * code + 1];
  }

  setPair(code: number, value: number): void {
    if (code === SP) {
      this.sp = value & 0xffff;
      return;
    }
    this.registers[2 * code] = value >> 8;
    this.registers[2 * code + 1] = value;
  }

  protected get(code: number): number {
    return code === M ? this.memory[this.pair(HL)] : this.registers[code];
  }

  protected set(code: number, value: number): void {
    if (code === M) this.write(this.pair(HL), value);
    else this.registers[code] = value;
  }

  protected write(address: number, value: number): void {
    if (address < this.romSize) throw new Error('The program wrote to EPROM.');
    this.memory[address] = value;
  }

  protected readWord(address: number): number {
    return this.memory[address] | (this.memory[(address + 1) & 0xffff] << 8);
  }

  protected writeWord(address: number, value: number): void {
    this.write(address, value & 0xff);
    this.write((address + 1) & 0xffff, value >> 8);
  }

  protected fetch(): number {
    const byte = this.memory[this.pc];
    this.pc = (this.pc + 1) & 0xffff;
    return byte;
  }

  protected fetchWord(): number {
    return this.fetch() | (this.fetch() << 8);
  }

  protected pushWord(value: number): void {
    this.sp = (this.sp - 2) & 0xffff;
    this.writeWord(this.sp, value);
  }

  protected popWord(): number {
    const value = this.readWord(this.sp);
    this.sp = (this.sp + 2) & 0xffff;
    return value;
  }

  /** Sets every flag, and gives the sum's low byte. */
  protected sum(left: number, right: number, carry: boolean): number {
    const total = left + right + +carry;
    this.carry = total > 0xff;
    this.halfCarry = (left & 0xf) + (right & 0xf) + +carry > 0xf;
    this.overflow = ((left ^ total) & (right ^ total) & 0x80) !== 0;
    return this.result(total & 0xff);
  }

  protected difference(left: number, right: number, borrow: boolean): number {
    const result = this.sum(left, right ^ 0xff, !borrow);
    this.carry = !this.carry;
    return result;
  }

  protected logic(value: number, halfCarry: boolean): void {
    this.carry = false;
    this.overflow = false;
    this.halfCarry = halfCarry;
    this.a = this.result(value);
  }

  /** NZ, Z, NC, C, PO, PE, P, M. */
  protected holds(condition: number): boolean {
    const flag = condition < 2 ? this.zero : condition < 4 ? this.carry : condition < 6 ? this.parity : this.sign;
    return flag === ((condition & 1) === 1);
  }

  private result(value: number): number {
    this.sign = value > 0x7f;
    this.zero = value === 0;
    this.parity = EVEN_PARITY[value];
    this.k = this.sign !== this.overflow;
    return value;
  }
}
