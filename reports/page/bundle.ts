// Bundles the page's script and style. This needs esbuild, which users do not have, so the build runs it as a program
// and keeps what it gives. Run from the sources, the page calls it each time.

import { writeFileSync } from 'node:fs';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export interface Assets {
  readonly script: string;
  readonly style: string;
}

export async function bundleAssets(): Promise<Assets> {
  // The script is TypeScript beside the sources and JavaScript in a build, as this file is.
  return {
    script: await bundle(`../viewer/main${extname(import.meta.url)}`),
    style: await bundle('./styles/index.css'),
  };
}

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(entry, import.meta.url))],
    bundle: true,
    minify: true,
    write: false,
    logLevel: 'silent',
    tsconfigRaw: {},
  });
  return outputFiles[0].text;
}

if (process.argv[2] === '--write-assets') {
  writeFileSync(new URL('./assets.json', import.meta.url), JSON.stringify(await bundleAssets()));
}
