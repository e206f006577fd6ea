import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';

/** Copies the files that a release wrote. The larger ones are kept compressed, and are otherwise as it left them. */
export function unpackRelease(release: string, target: string): void {
  const folder = join(import.meta.dirname, release);
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!statSync(join(folder, name)).isFile()) continue;
    const bytes = readFileSync(join(folder, name));
    mkdirSync(dirname(join(target, name)), { recursive: true });
    writeFileSync(join(target, name.replace(/\.gz$/, '')), name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
  }
}

/** The keys of a JSON document to a depth of two, with their types: `{ a: [{ b: 1 }] }` gives `a:array a.b:number`. */
export function keysOf(value: unknown, depth: number = 2): string[] {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => keysOf(item, depth)))];
  if (typeof value !== 'object' || value === null || depth === 0) return [];
  // A key with a space is a name in a table of counts, and no part of the format.
  return Object.entries(value)
    .filter(([key]) => !key.includes(' '))
    .flatMap(([key, inner]) => [
      `${key}:${Array.isArray(inner) ? 'array' : typeof inner}`,
      ...keysOf(inner, depth - 1).map((path) => `${key}.${path}`),
    ]);
}
