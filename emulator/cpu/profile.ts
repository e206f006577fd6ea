// Records of what a CPU ran. They are not part of a snapshot: they go on growing across restores.

export class Coverage {
  /** By address, how often an instruction began there. */
  readonly executed: Float64Array = new Float64Array(0x10000);
  /** By address, how often a conditional instruction's condition held. The rest of `executed` is not taken. */
  readonly taken: Float64Array = new Float64Array(0x10000);
}

/** The addresses of the latest instructions. */
export class Trace {
  readonly ring: Uint16Array;
  /** How many instructions have run. Set it to 0 to start afresh. */
  length: number = 0;

  /** Keeps at least `capacity` addresses. */
  constructor(capacity: number) {
    this.ring = new Uint16Array(2 ** Math.ceil(Math.log2(capacity)));
  }

  /** The address of the last instruction. */
  get latest(): number {
    return this.ring[(this.length - 1) & (this.ring.length - 1)];
  }

  /** Oldest first. */
  addresses(): number[] {
    const { ring, length } = this;
    const first = Math.max(0, length - ring.length);
    return Array.from({ length: length - first }, (_: unknown, at: number): number => ring[(first + at) % ring.length]);
  }
}
