// What esbuild needs to make of the compiled modules one script, which can neither import nor ask where it is.

import { readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { basename, join, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { OnLoadArgs, OnLoadResult, OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from 'esbuild';
import { CODE_ROOT } from '../../properties/harness/formats/code-files.js';

/** These find files of their own, or are large and seldom needed. They are loaded from node_modules as usual. */
const UNBUNDLED: readonly string[] = ['piscina', 'acorn', 'esbuild', 'bullmq', 'ioredis'];

export function pathInBuild(file: string): string {
  return relative(CODE_ROOT, file).replaceAll(sep, '/');
}

export const hostModules: Plugin = {
  name: 'host modules',
  setup({ onResolve, onLoad }: PluginBuild): void {
    onResolve({ filter: /^[^.]/ }, ({ path }: OnResolveArgs): OnResolveResult | undefined =>
      isBuiltin(path) || UNBUNDLED.includes(path) ? { path, namespace: 'host' } : undefined,
    );
    onLoad(
      { filter: /./, namespace: 'host' },
      ({ path }: OnLoadArgs): OnLoadResult => ({ contents: `module.exports = $host.require('${path}');` }),
    );
  },
};

/** Each module keeps the address of its own file, by which it finds its assets. `import.meta` is defined as `$meta`. */
export const ownModules: Plugin = {
  name: 'own modules',
  setup({ onLoad }: PluginBuild): void {
    onLoad({ filter: /\.[cm]?js$/ }, ({ path }: OnLoadArgs): OnLoadResult | undefined => {
      const text = readFileSync(path, 'utf8');
      if (!path.startsWith(CODE_ROOT)) {
        if (text.includes('import.meta')) throw new Error(`${path} uses import.meta, so it cannot be bundled.`);
        return undefined;
      }
      const meta = text.includes('import.meta') ? `const $meta = $host.meta('${pathInBuild(path)}');` : '';
      // Only from this form of import can esbuild tell which parts of zod are used. Its translations are not.
      return { contents: meta + text.replace(/^#!.*/, '').replace(/^import { z } from/m, 'import * as z from') };
    });
  },
};

/**
 * A file named `*.prebuilt.ts` exports functions that take nothing and depend on this package alone. They are called
 * now, and in the bundle they read what they gave from a file in `folder`.
 */
export function prebuiltValues(folder: string): Plugin {
  const keep = async (name: string, compute: () => unknown): Promise<string> => {
    const file = join(folder, `${name}.json`);
    writeFileSync(file, JSON.stringify(await compute(), refuseLoss), { flag: 'wx' });
    const address = `new URL($host.meta('${pathInBuild(file)}').url)`;
    const kind = compute.constructor.name === 'AsyncFunction' ? 'async function' : 'function';
    return `export ${kind} ${name}() { return JSON.parse($host.require('node:fs').readFileSync(${address}, 'utf8')); }`;
  };
  return {
    name: 'prebuilt values',
    setup({ onLoad }: PluginBuild): void {
      onLoad({ filter: /\.prebuilt\.js$/ }, async ({ path }: OnLoadArgs): Promise<OnLoadResult> => {
        const exported = Object.entries<() => unknown>(await import(pathToFileURL(path).href));
        if (exported.some(([, compute]) => typeof compute !== 'function' || compute.length > 0)) {
          throw new Error(`${basename(path)} may export only functions that take nothing.`);
        }
        return { contents: (await Promise.all(exported.map(([name, compute]) => keep(name, compute)))).join('\n') };
      });
    },
  };
}

/** A replacer for `JSON.stringify`. A key whose value is undefined is the only thing that may be left out. */
function refuseLoss(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const own = this[key];
  const plain = own === null || Array.isArray(own) || (typeof own === 'object' && own.constructor === Object);
  const absent = own === undefined && !Array.isArray(this);
  if (plain || absent || Number.isFinite(own) || ['string', 'boolean'].includes(typeof own)) return value;
  throw new Error(`JSON cannot hold the prebuilt value under '${key}'.`);
}
