import type { Piscina } from 'piscina';

/** In the bundle of the command line, `import.meta` has this. Threads then start in `file`, and run the bundle too. */
export interface Launcher {
  readonly file: string;
  readonly command: string;
}

/** Threads that run the default export of `entry`, which is named by its `.js` file as an import would be. */
export async function startPool<Task, Result>(
  entry: URL,
  threads: number,
  workerData: unknown,
): Promise<Piscina<Task, Result>> {
  const { Piscina } = await import('piscina');
  const fromSource = import.meta.url.endsWith('.ts');
  const { launcher }: ImportMeta & { launcher?: Launcher } = import.meta;
  const pool = new Piscina<Task, Result>({
    filename: fromSource ? new URL('./from-source.mjs', import.meta.url).href : (launcher?.file ?? entry.href),
    argv: [entry.href, launcher?.command ?? ''],
    minThreads: threads,
    maxThreads: threads,
    workerData,
    execArgv: [],
    // A thread with an adapter needs its event loop between tasks too.
    atomics: 'disabled',
  });
  // A thread's error also rejects its task, which is where it is reported.
  return pool.on('error', (): void => {});
}
