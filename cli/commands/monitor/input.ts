// The lines that are typed or piped.

import { createInterface } from 'node:readline';
import { linesOf } from '../../../properties/harness/formats/lines.js';
import type { Terminal } from '../../terminal.js';

const PROMPT: string = 'monitor> ';

/** At a terminal, with a prompt, editing and history. */
export function commandLines(terminal: Terminal): AsyncGenerator<string> {
  return terminal.stdin.isTTY ? typedLines(terminal) : linesOf(terminal.stdin);
}

async function* typedLines({ stdin, stderr }: Terminal): AsyncGenerator<string> {
  const editor = createInterface({ input: stdin, output: stderr, prompt: PROMPT });
  let [open, working] = [true, false];
  editor.on('close', (): void => {
    open = false;
  });
  // The editor takes Ctrl-C as a key, so a command at work would never hear of it.
  editor.on('SIGINT', (): void => void (working ? process.emit('SIGINT') : editor.close()));
  stderr.write('The monitor answers. help lists the commands.\n');
  try {
    editor.prompt();
    for await (const line of editor) {
      working = true;
      yield line;
      working = false;
      if (open) editor.prompt();
    }
    stderr.write('\n');
  } finally {
    editor.close();
  }
}
