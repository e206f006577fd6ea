// Gives every segment its address: code, then data, common blocks, the stack and free memory.

import { SourceError } from '../text/errors.js';
import { formatAddress } from '../text/words.js';
import type { ObjectModule, Range, Segment, SegmentDeclaration } from './module.js';
import { byStart } from './module.js';

export interface MemoryLayout {
  /** 0 unless given. */
  readonly codeStart?: number;
  /** The first address that code may not use. */
  readonly codeLimit?: number;
  /** Straight after the code unless given. */
  readonly dataStart?: number;
  readonly dataLimit?: number;
}

export interface Placement {
  readonly code: ReadonlyMap<ObjectModule, Range>;
  readonly data: ReadonlyMap<ObjectModule, Range>;
  /** The address that each segment which all modules share stands for. The stack's is its top. */
  readonly shared: ReadonlyMap<Segment, number>;
  readonly codeEnd: number;
  readonly dataEnd: number;
}

interface Claim extends Range {
  readonly module: ObjectModule;
}

type Need = Pick<SegmentDeclaration, 'size' | 'alignment'>;

const PAGE = 0x100;
const MEMORY_SIZE = 0x10000;

export function placeSegments(modules: readonly ObjectModule[], layout: MemoryLayout): Placement {
  const claims = absoluteClaims(modules);
  const rom = new Region('code', layout.codeStart ?? 0, layout.codeLimit ?? MEMORY_SIZE, claims);
  const code = new Map(modules.map((module) => [module, rom.take(needOf(module, 'code'), module)]));
  rom.requireFit();
  const ram = new Region('data', layout.dataStart ?? rom.next, layout.dataLimit ?? MEMORY_SIZE, claims);
  const data = new Map(modules.map((module) => [module, ram.take(needOf(module, 'data'), module)]));
  const shared = new Map<Segment, number>();
  for (const [segment, { need, module }] of commonBlocks(modules)) shared.set(segment, ram.take(need, module).start);
  const stack = modules.reduce((sum, module) => sum + needOf(module, 'stack').size, 0);
  shared.set('stack', ram.take({ size: stack, alignment: 'byte' }).end);
  ram.requireFit();
  shared.set('memory', ram.next);
  return { code, data, shared, codeEnd: rom.next, dataEnd: ram.next };
}

function needOf({ segments }: ObjectModule, wanted: Segment): Need {
  return segments.find(({ segment }) => segment === wanted) ?? { size: 0, alignment: 'byte' };
}

/** Each block is as large as its largest declaration. */
function commonBlocks(modules: readonly ObjectModule[]): Map<Segment, { need: Need; module: ObjectModule }> {
  const blocks = new Map<Segment, { need: Need; module: ObjectModule }>();
  for (const module of modules) {
    for (const need of module.segments.filter(({ segment }) => segment.startsWith('common'))) {
      if (need.size >= (blocks.get(need.segment)?.need.size ?? 0)) blocks.set(need.segment, { need, module });
    }
  }
  return blocks;
}

/** What modules take at absolute addresses, in order. A module may patch its own bytes, but not another's. */
function absoluteClaims(modules: readonly ObjectModule[]): Claim[] {
  const filled = modules.flatMap((module) =>
    module.contents
      .filter(({ segment, bytes }) => segment === 'absolute' && bytes.length > 0)
      .map(({ offset, bytes }) => ({ start: offset, end: offset + bytes.length, module })),
  );
  let furthest: Claim | undefined;
  for (const claim of filled.sort(byStart)) {
    if (furthest && claim.start < furthest.end && claim.module !== furthest.module) {
      const [earlier, later] = modules.filter((module) => module === claim.module || module === furthest?.module);
      const reason = `its bytes at ${formatAddress(claim.start)} overlap those of ${earlier.file}`;
      const remedy = 'Start it with CSEG, so that the linker places it, or change its ORG.';
      throw new SourceError(reason, remedy, { file: later.file });
    }
    if (!furthest || claim.end > furthest.end) furthest = claim;
  }
  const reserved = modules.flatMap((module) => module.reserved.map((range) => ({ ...range, module })));
  return [...filled, ...reserved].sort(byStart);
}

/** Hands out memory in rising order, around what is claimed. */
class Region {
  next: number;
  private largest?: { size: number; module: ObjectModule };

  constructor(
    private readonly holds: 'code' | 'data',
    private readonly start: number,
    private readonly limit: number,
    private readonly claims: readonly Claim[],
  ) {
    this.next = start;
  }

  take(need: Need, module?: ObjectModule): Range {
    if (need.size === 0) return { start: this.next, end: this.next };
    if (need.alignment === 'inpage' && need.size > PAGE) {
      const reason = `an INPAGE segment of ${need.size} bytes does not fit in a page`;
      throw new SourceError(reason, `Keep it to ${PAGE} bytes, or use PAGE.`, module && { file: module.file });
    }
    let start = aligned(this.next, need);
    for (const claim of this.claims) {
      if (claim.start < start + need.size && claim.end > start) start = aligned(claim.end, need);
    }
    if (module && need.size > (this.largest?.size ?? 0)) this.largest = { size: need.size, module };
    this.next = start + need.size;
    return { start, end: this.next };
  }

  requireFit(): void {
    if (this.next <= this.limit) return;
    const memory = this.holds === 'code' ? 'EPROM' : 'RAM';
    const sizes = `it needs ${this.next - this.start} bytes and there are ${this.limit - this.start}`;
    const largest = this.largest ? ` The largest part is this file's, ${this.largest.size} bytes.` : '';
    throw new SourceError(
      `the ${this.holds} does not fit in ${memory}: ${sizes}`,
      `Save ${this.next - this.limit} bytes.${largest}`,
      this.largest && { file: this.largest.module.file },
    );
  }
}

function aligned(address: number, { size, alignment }: Need): number {
  const mustMove = alignment === 'page' || (alignment === 'inpage' && (address % PAGE) + size > PAGE);
  return mustMove ? Math.ceil(address / PAGE) * PAGE : address;
}
