// Loads modules of this package a second time, rewritten for symbolic numbers. The first copy, which all other checks
// use, is left alone and loses no speed.

import { createRequire } from 'node:module';
import * as util from 'node:util';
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

/** `script` is from bundle.ts. `shared` has the modules that were left out of it, which are used as they are. */
export function loadSymbolic<Exports>(script: string, shared: Readonly<Record<string, object>> = {}): Exports {
  const require = createRequire(import.meta.url);
  const modules: typeof shared = { ...shared, 'node:util': { ...util, isDeepStrictEqual } };
  const module = { exports: {} as Exports };
  compile(['module', 'require'], script)(module, (name: string): unknown => modules[name] ?? require(name));
  return module.exports;
}
