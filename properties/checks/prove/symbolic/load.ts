// Loads a module of this package a second time, with all that it imports, rewritten for symbolic numbers. Bundling
// makes that the same for the sources and for a build, and leaves the first copy, which all other checks use, alone.

import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import * as util from 'node:util';
import { build, type Plugin } from 'esbuild';
import { FLAG_TABLES } from '../../../../emulator/cpu/registers.js';
import { HELPERS } from './operators.js';
import { rewrite, SCOPE } from './rewrite.js';
import { Unsupported } from './stops.js';

type Compiled = (...args: unknown[]) => unknown;

function unsupported(name: string): () => never {
  return (): never => {
    throw new Unsupported(name);
  };
}

/** Globals that would take a symbolic number for just an object. */
const GLOBALS = {
  Boolean: HELPERS.truth,
  structuredClone: unsupported('structuredClone'),
  // The emulator writes its interpreter at run time, so that code is rewritten too.
  Function: function SymbolicFunction(...texts: string[]): Compiled {
    return compile(texts.slice(0, -1), texts.at(-1) ?? '');
  },
};

/** Making text of a symbolic number stops a proof, and so this does. */
function isDeepStrictEqual(a: unknown, b: unknown): boolean {
  JSON.stringify([a, b]);
  return util.isDeepStrictEqual(a, b);
}

/** As `new Function`. */
export function compile(parameters: readonly string[], body: string): Compiled {
  const scope = { ...SCOPE, ...GLOBALS };
  const tables = parameters.filter((name) => Object.hasOwn(FLAG_TABLES, name));
  const constants = `const { ${Object.keys(scope).join()} } = $scope;`;
  const text = `'use strict'; ${constants} return function (${parameters.join()}) {${rewrite(body, tables)}\n};`;
  return new Function('$scope', text)(scope);
}

/**
 * `entry` is named by its `.js` file, as an import would be. `shared` has modules that never see a symbolic number,
 * by their file names; they are used as they are, and so are other packages.
 */
export async function loadSymbolic<Exports>(
  entry: URL,
  shared: Readonly<Record<string, object>> = {},
): Promise<Exports> {
  const fromSource = import.meta.url.endsWith('.ts');
  const sharing: Plugin = {
    name: 'shared',
    setup: ({ onResolve }): void =>
      onResolve({ filter: /^\./ }, ({ path }) => {
        const name = path.slice(path.lastIndexOf('/') + 1);
        return Object.hasOwn(shared, name) ? { path: name, external: true } : undefined;
      }),
  };
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(entry).replace(/\.js$/, fromSource ? '.ts' : '.js')],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    packages: 'external',
    logLevel: 'silent',
    plugins: [sharing],
  });
  const require = createRequire(import.meta.url);
  const modules: typeof shared = { ...shared, 'node:util': { ...util, isDeepStrictEqual } };
  const module = { exports: {} as Exports };
  compile(['module', 'require'], outputFiles[0].text)(
    module,
    (name: string): unknown => modules[name] ?? require(name),
  );
  return module.exports;
}
