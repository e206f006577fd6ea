// The registers, their flag byte (S Z K AC 0 P V CY), and the tables from which the instructions read it.

/** The pairs are kept whole, as most code uses them so. */
export class Registers {
  a: number = 0;
  f: number = 0;
  bc: number = 0;
  de: number = 0;
  hl: number = 0;
  sp: number = 0;
  pc: number = 0;
}

export function copyRegisters(from: Readonly<Registers>, to: Registers): Registers {
  to.a = from.a;
  to.f = from.f;
  to.bc = from.bc;
  to.de = from.de;
  to.hl = from.hl;
  to.sp = from.sp;
  to.pc = from.pc;
  return to;
}

export const FLAG = {
  carry: 0x01,
  /** Undocumented V: signed overflow. */
  overflow: 0x02,
  parity: 0x04,
  halfCarry: 0x10,
  /** Undocumented K: V xor sign, or the wrap of INX and DCX. */
  k: 0x20,
  zero: 0x40,
  sign: 0x80,
} as const;

/** Bit 3 does not exist, and reads 0 whatever POP PSW loads. */
export const REAL_FLAGS: number = 0xf7;

function resultFlags(result: number, overflow: boolean): number {
  const negative = result >= 0x80;
  const ones = result.toString(2).replaceAll('0', '').length;
  return (
    (negative ? FLAG.sign : 0) |
    (result === 0 ? FLAG.zero : 0) |
    (ones % 2 === 0 ? FLAG.parity : 0) |
    (overflow ? FLAG.overflow : 0) |
    (overflow !== negative ? FLAG.k : 0)
  );
}

function table(length: number, entry: (index: number) => number): Uint8Array {
  return Uint8Array.from({ length }, (_: unknown, index: number): number => entry(index));
}

/** Under the names by which the instructions know them. */
export const FLAG_TABLES: Readonly<Record<string, Uint8Array>> = {
  /** By result. */
  LOGIC: table(0x100, (result: number): number => resultFlags(result, false)),
  /** All but AC, by the 9-bit sum or difference, with the carry or borrow into bit 7 as bit 9. */
  SUM: table(0x400, (index: number): number => {
    const carryOut = (index >> 8) & 1;
    return resultFlags(index & 0xff, carryOut !== index >> 9) | carryOut;
  }),
  /** All but CY, by result. */
  INCREMENT: table(
    0x100,
    (result: number): number => resultFlags(result, result === 0x80) | ((result & 0xf) === 0 ? FLAG.halfCarry : 0),
  ),
  DECREMENT: table(
    0x100,
    (result: number): number => resultFlags(result, result === 0x7f) | ((result & 0xf) === 0xf ? 0 : FLAG.halfCarry),
  ),
};
