import { createRequire } from 'node:module';

export function packageVersion(): string {
  // By the package's own name, which resolves alike from the sources and from dist/.
  const manifest: { version: string } = createRequire(import.meta.url)('termes-verify/package.json');
  return manifest.version;
}
