import type { Scenario } from '../../../model/vocabulary/index.js';
import { type AdapterAnswer, startAdapter } from './client.js';

/** Starts the adapter for one scenario. One that answers and then ends badly has failed too. */
export async function askOnce(
  { command, timeoutMs }: { readonly command: string; readonly timeoutMs?: number },
  scenario: Scenario,
): Promise<AdapterAnswer> {
  const adapter = startAdapter(command, { timeoutMs });
  try {
    const answer = await adapter.run(scenario);
    const failure = await adapter.finish();
    return answer.ok && failure ? { ok: false, failure } : answer;
  } finally {
    await adapter.close();
  }
}
