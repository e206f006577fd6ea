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
