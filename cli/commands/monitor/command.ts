import { createInterface } from 'node:readline';
import type { Command } from 'commander';
import type { MonitorResult } from '../../../impl/monitor/views.js';
import { linesOf } from '../../../properties/harness/formats/lines.js';
import { writeFile } from '../../../properties/harness/formats/write.js';
import { formatAnswer, formatHelp } from '../../../reports/text/monitor.js';
import type { OutputOptions } from '../../options.js';
import { printResult, resultFile } from '../../output.js';
import type { DefineCommand, Terminal } from '../../terminal.js';
import { openBoard } from './board.js';
import { execute, HELP } from './commands.js';
import { Screen } from './screen.js';

export const EXAMPLES: string = `
Commands, typed or piped:
${formatHelp(HELP)}

Examples:
  termes build system.yaml tasks.asm --monitor -o app.hex
  termes monitor app.hex
  printf 'run 5\\ntasks\\n' | termes monitor app.hex`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Look into a running image, through its resident monitor and the serial line.')
    .argument('<image>', 'an Intel HEX file made by build --monitor, with its .sym beside it')
    .action(async (file: string, options: OutputOptions): Promise<void> => {
      const result = await converse(file, options, terminal);
      // A conversation checks nothing, so it has no place in the report.
      writeFile(resultFile(options.out, 'monitor'), `${JSON.stringify(result)}\n`);
      printResult(terminal, options, result);
    });
};

async function converse(file: string, { json }: OutputOptions, terminal: Terminal): Promise<MonitorResult> {
  const shown = json ? terminal.stderr : terminal.stdout;
  const screen = new Screen(shown);
  const board = openBoard(file, screen);
  const commands: MonitorResult['commands'][number][] = [];
  if (terminal.stdin.isTTY) await screen.endLine();
  for await (const line of terminal.stdin.isTTY ? typedLines(terminal) : linesOf(terminal.stdin)) {
    const command = line.replace(/[#;].*/s, '').trim();
    if (command === '') continue;
    const answer = await execute(board, command);
    if (answer === undefined) break;
    commands.push({ command, answer });
    await screen.endLine();
    (answer.kind === 'error' ? terminal.stderr : shown).write(`${formatAnswer(answer)}\n`);
  }
  await screen.endLine();
  return { formatVersion: 1, ok: true, commands, output: screen.output };
}

const PROMPT: string = 'monitor> ';

/** The lines that are typed at a terminal, with a prompt, editing and history. */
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
