// The last step of `npm run build`. Loading several hundred modules takes longer than most commands do, so this joins
// them into one script and puts the launcher in the place of dist/cli/main.js. The library stays as it was compiled.
//
// The bundle cannot be older than the modules: compiling again brings back the plain main.js, which does not use it.

import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, type Metafile } from 'esbuild';
import { hashOf } from '../../emulator/toolchain/text/hash.js';
import { CODE_ROOT, codeFiles } from '../../properties/harness/formats/code-files.js';
import { COMMANDS } from '../commands.js';
import { hostModules, ownModules, pathInBuild, prebuiltValues } from './plugins.js';

const FOLDER: string = join(CODE_ROOT, 'cli/bundle');
const MAIN: string = join(CODE_ROOT, 'cli/main.js');

/** What a thread runs is the default export of its entry, and no other module has one. */
function entries(): string[] {
  const threads = codeFiles(['properties']).filter((file) => /^export default /m.test(readFileSync(file, 'utf8')));
  return [MAIN, ...threads].map(pathInBuild);
}

async function bundle(): Promise<{ text: string; metafile: Metafile }> {
  const table = entries().map((path: string): string => `'${path}': () => import('./${path}')`);
  const { outputFiles, metafile } = await build({
    stdin: { contents: `$host.entries = { ${table.join()} };`, resolveDir: CODE_ROOT },
    bundle: true,
    write: false,
    metafile: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    // Only this format lets a module await at its top. Nothing is imported or exported, so the result is a script.
    format: 'esm',
    legalComments: 'none',
    minifyWhitespace: true,
    lineLimit: 200,
    // write-file-atomic mixes its own file's name into the names of its temporary files.
    define: { 'import.meta': '$meta', __filename: '"termes"' },
    plugins: [hostModules, prebuiltValues(join(FOLDER, 'values')), ownModules],
  });
  // The launcher reads a byte to a character, which is quickest. esbuild escapes all but regular expressions.
  const escaped = outputFiles[0].text.replace(
    /[^\0-\x7f]/g,
    (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return { text: `(function ($host) { 'use strict';\n${escaped}})`, metafile };
}

/** The bundle holds copies of other packages, whose licences ask to go with them. */
function licences({ inputs }: Metafile): string {
  const folders = new Set(
    Object.keys(inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const licenceOf = (folder: string): string => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file: string): boolean => /^licen[cs]e/i.test(file));
    return [`${name} ${version} (${license})`, ...files.map((file) => readFileSync(join(folder, file), 'utf8'))].join(
      '\n\n',
    );
  };
  return [...folders].sort().map(licenceOf).join('\n\n');
}

if (readFileSync(MAIN, 'utf8').includes('runInThisContext')) throw new Error('Compile first: run npm run build.');
for (const name of ['cache', 'values', 'termes.js']) rmSync(join(FOLDER, name), { recursive: true, force: true });
mkdirSync(join(FOLDER, 'values'));
const { text, metafile } = await bundle();
writeFileSync(join(FOLDER, 'termes.js'), text);
writeFileSync(join(FOLDER, 'licences.txt'), licences(metafile));
await build({
  entryPoints: [join(FOLDER, 'launcher.js')],
  outfile: MAIN,
  banner: { js: '#!/usr/bin/env node' },
  define: { BUNDLE_HASH: `'${hashOf(text).slice(0, 12)}'`, COMMAND_NAMES: JSON.stringify(Object.keys(COMMANDS)) },
});
chmodSync(MAIN, 0o755);
