import { bundle } from './symbolic/bundle.js';

/** The assembler and the linker are done before any number is symbolic, so they are left out. */
export async function programScript(): Promise<string> {
  return bundle(new URL('./program.js', import.meta.url), ['firmware.js', 'sources.js']);
}
