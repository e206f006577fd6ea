// The 8085's five interrupt inputs, its masks, and the two serial pins that RIM and SIM share with them.

export type InterruptSource = 'trap' | 'rst75' | 'rst65' | 'rst55' | 'intr';

export const VECTORS = { trap: 0x24, rst75: 0x3c, rst65: 0x34, rst55: 0x2c } as const;

/** What a device puts on the bus when its INTR is acknowledged. */
export type IntrAnswer = { readonly rst: number } | { readonly call: number };

// As in the masks of SIM and RIM.
const RST55: number = 1;
const RST65: number = 2;
const RST75: number = 4;
const ALL_MASKS: number = RST55 | RST65 | RST75;

export class Interrupts {
  /** The IE flip-flop. */
  enabled: boolean = false;
  /** The last instruction was EI, which acts only after the next. */
  delayed: boolean = false;
  masks: number = ALL_MASKS;
  /** Levels: a device holds one until it is served. */
  rst65: boolean = false;
  rst55: boolean = false;
  intr: IntrAnswer | null = null;
  /** The latch that `pulseRst75` sets. */
  rst75: boolean = false;
  /** Pulses that found the latch still set. */
  lostPulses: number = 0;
  sid: boolean = false;
  sod: boolean = false;
  private trapLevel: boolean = false;
  private trapEdge: boolean = false;
  /** IE as it was before a TRAP, until RIM has shown it. */
  private enabledBeforeTrap: boolean | null = null;

  /** Whether an unmasked request would be taken before the next instruction. */
  get open(): boolean {
    return this.enabled && !this.delayed;
  }

  /** Whether any input asks for an interrupt, masked or not. */
  get requested(): boolean {
    return this.rst75 || this.rst65 || this.rst55 || this.trapEdge || this.intr !== null;
  }

  enable(): void {
    this.enabled = true;
    this.delayed = true;
  }

  reset(): void {
    this.enabled = false;
    this.delayed = false;
    this.masks = ALL_MASKS;
    this.rst75 = false;
    this.sod = false;
    this.trapEdge = false;
    this.enabledBeforeTrap = null;
  }

  pulseRst75(): void {
    if (this.rst75) this.lostPulses += 1;
    this.rst75 = true;
  }

  /** TRAP is taken once for each rise, and only if it is still high. */
  setTrap(level: boolean): void {
    this.trapEdge = level && (this.trapEdge || !this.trapLevel);
    this.trapLevel = level;
  }

  /** The interrupt that would be taken before the next instruction. */
  due(): InterruptSource | null {
    if (this.trapEdge) return 'trap';
    if (!this.open) return null;
    if (this.rst75 && (this.masks & RST75) === 0) return 'rst75';
    if (this.rst65 && (this.masks & RST65) === 0) return 'rst65';
    if (this.rst55 && (this.masks & RST55) === 0) return 'rst55';
    return this.intr ? 'intr' : null;
  }

  acknowledge(source: InterruptSource): void {
    if (source === 'trap') {
      this.trapEdge = false;
      this.enabledBeforeTrap = this.enabled;
    }
    if (source === 'rst75') this.rst75 = false;
    this.enabled = false;
    this.delayed = false;
  }

  rim(): number {
    const enabled = this.enabledBeforeTrap ?? this.enabled;
    this.enabledBeforeTrap = null;
    const pending = (this.rst75 ? RST75 : 0) | (this.rst65 ? RST65 : 0) | (this.rst55 ? RST55 : 0);
    return (this.sid ? 0x80 : 0) | (pending << 4) | (enabled ? 0x08 : 0) | this.masks;
  }

  sim(value: number): void {
    if (value & 0x08) this.masks = value & ALL_MASKS;
    if (value & 0x10) this.rst75 = false;
    if (value & 0x40) this.sod = (value & 0x80) !== 0;
  }

  copyFrom(other: Interrupts): this {
    this.enabled = other.enabled;
    this.delayed = other.delayed;
    this.masks = other.masks;
    this.rst65 = other.rst65;
    this.rst55 = other.rst55;
    this.intr = other.intr;
    this.rst75 = other.rst75;
    this.lostPulses = other.lostPulses;
    this.sid = other.sid;
    this.sod = other.sod;
    this.trapLevel = other.trapLevel;
    this.trapEdge = other.trapEdge;
    this.enabledBeforeTrap = other.enabledBeforeTrap;
    return this;
  }
}
