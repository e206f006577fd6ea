// What dist/cli/main.js is after a build. It runs the bundle, in the main thread and in the others, with the byte code
// that V8 made of it the last time. Each module that this file imports would be paid for by every command.

import type { Script } from 'node:vm';
import type { Launcher } from '../../properties/harness/threads/pool.js';

/** What the bundle is given, and where it leaves its entries. */
export interface Host {
  readonly require: NodeJS.Require;
  /** Stands for `import.meta` in the module with this path under dist/. */
  meta(path: string): { readonly url: string; readonly launcher: Launcher };
  entries: Record<string, () => Promise<{ readonly default?: unknown }>>;
}

/** The build fills these in: a hash of the bundle's text, and the names of the commands. */
declare const BUNDLE_HASH: string;
declare const COMMAND_NAMES: readonly string[];

const fs: typeof import('node:fs') = process.getBuiltinModule('node:fs');
const vm: typeof import('node:vm') = process.getBuiltinModule('node:vm');
const { createRequire } = process.getBuiltinModule('node:module');

const ROOT: string = new URL('..', import.meta.url).href;
const BUNDLE: URL = new URL('cli/bundle/termes.js', ROOT);
const CACHES: URL = new URL('cli/bundle/cache/', ROOT);

const args: string[] = process.argv.slice(2);
/** A thread's arguments are its entry and the command. */
const inThread: boolean = args[0]?.startsWith(ROOT) && !process.getBuiltinModule('node:worker_threads').isMainThread;
const command: string = COMMAND_NAMES.find((name: string): boolean => name === args[inThread ? 1 : 0]) ?? 'termes';
const cacheFile: URL = new URL(`${command}-${BUNDLE_HASH}-${process.version}-${process.arch}`, CACHES);

function readCache(): Buffer | undefined {
  try {
    return fs.readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

/** V8 compiles a function when it first runs, so the cache is worth most at the end of a run that did its work. */
function writeCache(script: Script): void {
  const unfinished = new URL(`${cacheFile.href}.${process.pid}`);
  try {
    fs.mkdirSync(CACHES, { recursive: true });
    fs.accessSync(CACHES, fs.constants.W_OK);
    // V8 does not check the contents of a cache, so they must be on the disk before it has its name.
    fs.writeFileSync(unfinished, script.createCachedData(), { flush: true });
    fs.renameSync(unfinished, cacheFile);
  } catch {
    // Where the package may not write, each command compiles what it needs.
    fs.rm(unfinished, (): void => {});
  }
}

const cachedData: Buffer | undefined = readCache();
const script: Script = new vm.Script(fs.readFileSync(BUNDLE, 'latin1'), { filename: BUNDLE.href, cachedData });
const showsHelp: boolean = command !== 'termes' && (args.includes('--help') || args.includes('-h'));
if (!inThread && !showsHelp && (cachedData === undefined || script.cachedDataRejected)) {
  process.once('exit', (status: number): void => (status <= 1 ? writeCache(script) : undefined));
}

const host: Host = {
  require: createRequire(import.meta.url),
  meta: (path: string): ReturnType<Host['meta']> => ({
    url: ROOT + path,
    launcher: { file: import.meta.url, command },
  }),
  entries: {},
};
script.runInThisContext()(host);

export default (await host.entries[inThread ? args[0].slice(ROOT.length) : 'cli/main.js']()).default;
