// Which instructions can begin with interrupts on. This reads the binary and runs nothing, so an instruction that no
// race ever reached still counts. It follows each path with the state of the interrupt enable, here called the gate:
// in `DI; MOV; EI; RET` the MOV, the EI and the RET cannot be interrupted, and the instruction after the RET can.

import { isCall, isReturn, OPCODE, VECTORS } from '../../../emulator/cpu/index.js';
import type { Firmware } from '../../../impl/nucleus/rig/firmware.js';
import { CALL_NAMES } from '../../../model/vocabulary/index.js';

/** `opening` is the one instruction after EI. */
type Gate = 'closed' | 'opening' | 'open';

const [JMP, RET, CALL, PCHL] = [0xc3, 0xc9, 0xcd, 0xe9];
const [CONDITIONAL_JUMP, WITHOUT_CONDITION] = [0xc2, 0xc7];
const ADDRESSES: number = 0x10000;
const RESET: number = 0;

/** Follows every branch from every entry. What only a PCHL leads to is not reached. */
export function analyseReach(firmware: Firmware): Pick<Analysis, 'reached' | 'interruptible'> {
  const memory = new Uint8Array(ADDRESSES);
  firmware.burn(memory, new Uint8Array(ADDRESSES));
  const analysis = new Analysis(memory, [...firmware.instructions.keys()]);
  for (const vector of [RESET, VECTORS.rst55, VECTORS.rst65, VECTORS.rst75]) analysis.exits(vector, 'closed');
  for (const op of CALL_NAMES)
    analysis.exits(firmware.symbol(op.replace('$', '')), op === 'IT$SIGN' ? 'closed' : 'open');
  analysis.exits(firmware.layout.WB_RETURNED, 'open');
  return analysis;
}

type Point = readonly [address: number, gate: Gate];

class Analysis {
  readonly reached: Set<number> = new Set();
  readonly interruptible: Set<number> = new Set();
  private readonly following: ReadonlyMap<number, number>;
  private readonly summaries: Map<string, Set<Gate>> = new Map();

  constructor(
    private readonly memory: Uint8Array,
    addresses: readonly number[],
  ) {
    this.following = new Map(addresses.map((address: number, index: number) => [address, addresses[index + 1]]));
  }

  /** The gates with which the routine can return. Users' routines leave the gate as it is. */
  exits(entry: number, gate: Gate): ReadonlySet<Gate> {
    if (!this.following.has(entry)) return new Set([gate]);
    const known = this.summaries.get(`${entry} ${gate}`);
    if (known !== undefined) return known;
    const exits = new Set<Gate>();
    this.summaries.set(`${entry} ${gate}`, exits);
    const points = new Map<string, Point>([[`${[entry, gate]}`, [entry, gate]]]);
    for (const point of points.values()) {
      if (!this.following.has(point[0])) continue;
      for (const next of this.successors(point, exits)) points.set(`${next}`, next);
    }
    return exits;
  }

  private successors([address, gate]: Point, exits: Set<Gate>): Point[] {
    this.reached.add(address);
    if (gate === 'open') this.interruptible.add(address);
    const opcode = this.memory[address];
    const target = this.memory[address + 1] | (this.memory[address + 2] << 8);
    const next = this.following.get(address) as number;
    const after = gateAfter(opcode, gate);
    const points: Point[] = [];
    if (isReturn(opcode) || opcode === PCHL) exits.add(after);
    if (opcode === JMP || (opcode & WITHOUT_CONDITION) === CONDITIONAL_JUMP) points.push([target, after]);
    if (isCall(opcode)) {
      for (const exit of this.exits(target, after)) points.push([next, exit]);
    }
    return [RET, PCHL, JMP, CALL].includes(opcode) ? points : [...points, [next, after]];
  }
}

function gateAfter(opcode: number, gate: Gate): Gate {
  if (opcode === OPCODE.ei) return 'opening';
  return opcode === OPCODE.di || gate === 'closed' ? 'closed' : 'open';
}
