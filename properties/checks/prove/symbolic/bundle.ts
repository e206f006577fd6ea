// Joins a module of this package and all that it imports into one script, for load.ts. This needs esbuild, which users
// do not have, so the build does it for them.

import { fileURLToPath } from 'node:url';
import { build, type Plugin } from 'esbuild';

/** `entry` is named by its `.js` file, as an import would be. Packages, and files with the `shared` names, stay out. */
export async function bundle(entry: URL, shared: readonly string[] = []): Promise<string> {
  const sharing: Plugin = {
    name: 'shared',
    setup: ({ onResolve }): void =>
      onResolve({ filter: /^\./ }, ({ path }) => {
        const name = path.slice(path.lastIndexOf('/') + 1);
        return shared.includes(name) ? { path: name, external: true } : undefined;
      }),
  };
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry).replace(/\.js$/, import.meta.url.endsWith('.ts') ? '.ts' : '.js')],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    packages: 'external',
    logLevel: 'silent',
    plugins: [sharing],
  });
  return outputFiles[0].text;
}
