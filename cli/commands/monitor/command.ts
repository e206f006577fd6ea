import type { Command } from 'commander';
import type { MonitorResult } from '../../../impl/monitor/answers.js';
import { formatAnswer, formatHelp } from '../../../reports/text/monitor.js';
import { jsonOption, type OutputOptions, outOption } from '../../options.js';
import { finish } from '../../output.js';
import type { DefineCommand, Terminal } from '../../terminal.js';
import { openBoard } from './board.js';
import { execute, HELP } from './commands.js';
import { commandLines } from './input.js';
import { Screen } from './screen.js';

const EXAMPLES: string = `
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
    .addOption(jsonOption())
    .addOption(outOption())
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, options: OutputOptions): Promise<void> => {
      const result = await converse(file, options, terminal);
      finish(terminal, options, result, { saveAs: 'monitor' });
    });
};

async function converse(file: string, { json }: OutputOptions, terminal: Terminal): Promise<MonitorResult> {
  const shown = json ? terminal.stderr : terminal.stdout;
  const screen = new Screen(shown);
  const board = openBoard(file, screen);
  const commands: MonitorResult['commands'][number][] = [];
  if (terminal.stdin.isTTY) await screen.endLine();
  for await (const line of commandLines(terminal)) {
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
