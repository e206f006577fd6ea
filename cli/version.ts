import { createRequire } from 'node:module';
import { dirname } from 'node:path';

// By the package's own name, which resolves alike from the sources and from dist/.
const MANIFEST: string = 'termes-verify/package.json';

export function packageVersion(): string {
  const manifest: { version: string } = createRequire(import.meta.url)(MANIFEST);
  return manifest.version;
}

export function packageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve(MANIFEST));
}
