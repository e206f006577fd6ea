// Scenarios that arrive one to a line, as the adapter protocol sends them.

import type { Readable } from 'node:stream';
import { InputError, type Scenario } from '../../../model/vocabulary/index.js';
import { parseScenario } from './index.js';
import { MAX_FILE_BYTES } from './limits.js';

/** Unlike `readline`, it gives up on a line that never ends. */
export async function* linesOf(input: Readable): AsyncGenerator<string> {
  let partial = '';
  for await (const text of input.setEncoding('utf8')) {
    const lines: string[] = text.split('\n');
    lines[0] = partial + lines[0];
    partial = lines.pop() ?? '';
    yield* lines;
    if (partial.length > MAX_FILE_BYTES) {
      throw new InputError(
        `a line is longer than the limit of ${MAX_FILE_BYTES >> 20} MB`,
        'End each line with a newline.',
      );
    }
  }
  yield partial;
}

export function parseScenarioLine(line: string): Scenario {
  let value: unknown;
  try {
    value = JSON.parse(line.trim());
  } catch (error) {
    throw new InputError(`is not JSON (${(error as Error).message})`, 'Send each scenario as one line of JSON.');
  }
  return parseScenario(value);
}
