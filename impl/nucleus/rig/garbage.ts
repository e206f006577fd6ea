/** Sixteen bits that look random, and are the same for the same seed. */
export function garbage(seed: number): number {
  const mixed = Math.imul(seed ^ (seed >>> 11), 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 16;
}
