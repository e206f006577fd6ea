import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { MAX_STATIONS } from '../../emulator/serbus/index.js';
import { buildWithNice } from '../../impl/nice/build.js';
import type { BuiltImage } from '../../impl/nucleus/build/description.js';
import { loadImage } from '../../impl/nucleus/build/load.js';
import { InputError } from '../../model/vocabulary/index.js';
import { runOnBus } from '../../properties/checks/nice/run-boards.js';
import { readSystem } from '../../properties/harness/formats/index.js';
import { formatSerbus } from '../../reports/checks/run/text.js';
import { printable } from '../../reports/text/plain.js';
import { type Ending, runCheck } from '../check.js';
import { integerBetween, type OutputOptions, positiveSeconds, seedOption } from '../options.js';
import { imagePart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';

interface Options extends OutputOptions {
  readonly seconds: number;
  readonly noise: number;
  readonly seed: number;
  readonly races?: boolean;
}

export const EXAMPLES: string = `
The boards are stations 0, 1 ... in the order given. What they print goes to standard output, after their numbers.

Examples:
  termes serbus examples/nice/caller examples/nice/directory              build both with NICE, and run them
  termes serbus examples/nice/caller examples/nice/directory --noise 30   the same on a bad bus
  termes serbus a.hex b.hex b.hex --seconds 60                            images from build --nice`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description('Run several boards on the simulated bus SERBUS, each checked against the model.')
    .argument('<board...>', 'an image from build, or a folder with a system.yaml and the files to link with NICE')
    .option('--seconds <n>', "how long, on the boards' clocks", positiveSeconds, 5)
    .option('--noise <percent>', 'the share of frames that are lost, corrupted or repeated', integerBetween(0, 100), 0)
    .option('--races', "also report data races in each board's program")
    .addOption(seedOption().default(1))
    .action((boards: string[], options: Options): Promise<void> => {
      const { seconds, noise, seed, races } = options;
      const plan = { check: 'serbus', subject: boards.map(imagePart), bounds: { seconds, noise, seed, races } };
      return runCheck(terminal, options, plan, (): Ending => runBoards(boards, options, terminal));
    });
};

function runBoards(boards: readonly string[], options: Options, terminal: Terminal): Ending {
  if (boards.length > MAX_STATIONS) {
    throw new InputError(`${boards.length} boards are too many for one bus`, `Give at most ${MAX_STATIONS}.`);
  }
  const screen = options.json ? terminal.stderr : terminal.stdout;
  const onLine = (station: number, line: string): void => void screen.write(`${station}| ${printable(line)}\n`);
  const result = runOnBus(boards.map(imageOf), { ...options, onLine });
  const account = formatSerbus(result);
  terminal.stderr.write(`${account}\n`);
  return { result, summary: account.split('\n')[0], detail: result.ok ? undefined : account };
}

function imageOf(board: string): BuiltImage {
  const names = namesInFolder(board);
  if (names === undefined) return loadImage(board);
  const file = join(board, 'system.yaml');
  const files = names.filter((name) => /\.(asm|obj|lib)$/i.test(name)).map((name) => join(board, name));
  return buildWithNice({ system: { file, ...readSystem(file) }, files });
}

/** Undefined if the path is no readable folder. It is then taken for an image, whose reader reports any error. */
function namesInFolder(path: string): string[] | undefined {
  try {
    return readdirSync(path).sort();
  } catch {
    return undefined;
  }
}
