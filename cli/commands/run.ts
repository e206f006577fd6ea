import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import type { LevelInput } from '../../emulator/board/index.js';
import { fileBeside, loadHex } from '../../emulator/toolchain/hex/hex.js';
import { DESCRIPTION_EXTENSION, loadImage } from '../../impl/nucleus/build/load.js';
import { InputError } from '../../model/vocabulary/index.js';
import { Run, type RunnableImage } from '../../properties/checks/run/run.js';
import { runOnStreams } from '../../properties/checks/run/streams.js';
import { Timeline } from '../../properties/checks/run/timeline.js';
import { requireReplaceable } from '../../properties/harness/formats/writable.js';
import { writeFile } from '../../properties/harness/formats/write.js';
import { formatRun, formatVerdict } from '../../reports/checks/run/text.js';
import { type Ending, type Running, runCheck } from '../check.js';
import { commaList, integerBetween, type OutputOptions } from '../options.js';
import { imagePart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';
import { TraceOutput } from '../trace-output.js';

interface Options extends OutputOptions {
  readonly ticks?: number;
  readonly realTime?: boolean;
  readonly timeline?: string;
  readonly serialInterrupt?: LevelInput;
  readonly unchecked?: boolean;
  readonly races?: boolean;
  readonly shared?: string[];
  readonly seed?: number;
  readonly trace?: string | true;
}

/** How much of the serial output goes into the JSON document. */
const MAX_OUTPUT_KEPT: number = 2 ** 20;

/** A run without a limit goes on for this many ticks after its first race, to find the others. */
const TICKS_AFTER_RACE: number = 100;

export const EXAMPLES: string = `
The serial line is standard input and output; the summary goes to standard error.
Without --ticks, the run ends when no task can run again, at a problem, or at Ctrl-C.

Examples:
  termes run hello.hex --ticks 100                    100 ticks, as fast as possible
  termes run hello.hex --ticks 100 --races            and look for data races
  termes run hello.hex --ticks 2 --trace t.txt        every instruction, with its source line
  termes run hello.hex --real-time                    at the board's own speed
  termes run hello.hex --ticks 100 --timeline t.json  then open t.json in Perfetto`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  const serialInterrupt = new Option('--serial-interrupt <input>', "wire the 8251's RxRDY to this interrupt input");
  command
    .description('Run an image on the board, and check it against the model as it goes.')
    .argument('<image>', 'an Intel HEX file, with the .debug.json that build wrote beside it')
    .option('--ticks <n>', 'stop after this many ticks', integerBetween(0))
    .option('--races', 'also report data races in the program')
    .option('--shared <variables>', 'labels or addresses that are meant to be shared, for --races', commaList)
    .option('--seed <n>', 'vary where ticks fall; the same seed gives the same run', integerBetween(0, 2 ** 32 - 1))
    .option('--trace [file]', 'write every instruction to a file, or else to standard error')
    .option('--real-time', 'keep to the wall clock')
    .option('--timeline <file>', 'write a timeline that Perfetto opens')
    .addOption(serialInterrupt.choices(['rst65', 'rst55']))
    .option('--unchecked', 'run the image without checking it; no .debug.json is needed')
    .action((file: string, options: Options): Promise<void> => {
      const { ticks, unchecked, races, seed, shared } = options;
      if (shared && !races) throw new InputError('--shared has no effect without --races', 'Give both, or neither.');
      const bounds = {
        ticks,
        unchecked,
        races,
        seed,
        shared: shared?.join(),
        'serial-interrupt': options.serialInterrupt,
      };
      const plan = { check: 'run', subject: [imagePart(file)], bounds, interruptible: true };
      return runCheck(terminal, options, plan, (running: Running) => runImage(file, options, terminal, running));
    });
};

async function runImage(
  file: string,
  options: Options,
  terminal: Terminal,
  { signal, attempt }: Running,
): Promise<Ending> {
  const described = !options.unchecked && existsSync(fileBeside(file, DESCRIPTION_EXTENSION));
  const image = described ? loadImage(file) : loadHex(file);
  const inputs = [file, fileBeside(file, DESCRIPTION_EXTENSION)];
  const trace = options.trace ? new TraceOutput(options.trace, inputs, terminal.stderr) : undefined;
  const { races, shared, seed } = options;
  const run = new Run(image, { races, shared, seed, trace: trace?.add });
  const timeline = options.timeline === undefined ? undefined : timelineOf(image, file, options.timeline);
  if (timeline) run.observe(timeline);
  if (options.serialInterrupt) run.board.serial.receiverLine = run.board.line(options.serialInterrupt);
  if (!described && !options.unchecked) {
    terminal.stderr.write(`termes: this run is unchecked, as the image has no ${DESCRIPTION_EXTENSION} beside it\n`);
  }

  const output = await drive(run, options, terminal, signal, trace);
  attempt((): void => trace?.finish());
  const result = { ...run.result(), output };
  terminal.stderr.write(`${formatRun(result)}\n`);
  if (timeline) attempt((): void => writeFile(options.timeline as string, timeline.finish(result.cycles)));
  if (timeline?.truncated) terminal.stderr.write('The timeline is full, and holds only the start of the run.\n');
  const [verdict, ...places] = formatVerdict(result);
  const summary = `${formatRun(result).split('\n')[0]} ${verdict.replace(/^(PASS|INTERRUPTED): /, '')}`;
  // The same image and ticks can end otherwise only with other input, which is then no repeat of this run.
  const bounds = { instructions: result.instructions };
  return {
    result,
    bounds,
    complete: result.checked && result.ending !== 'stopped',
    summary,
    detail: places.join('\n'),
  };
}

function timelineOf(image: RunnableImage, file: string, target: string): Timeline {
  requireReplaceable(target, [file, fileBeside(file, DESCRIPTION_EXTENSION)], 'Give --timeline another file.');
  if ('description' in image) return new Timeline(image);
  const remedy = 'Make it with termes build, keep its files together, and leave out --unchecked.';
  throw new InputError('can have no timeline, as its tasks are not known', remedy, { file });
}

/** Gives the start of what the program sent. */
async function drive(
  run: Run,
  options: Options,
  terminal: Terminal,
  signal: AbortSignal,
  trace?: TraceOutput,
): Promise<string> {
  let [output, lineIsOpen, lastTick] = ['', false, Number.POSITIVE_INFINITY];
  const line = {
    input: terminal.stdin,
    output: options.json ? terminal.stderr : terminal.stdout,
    onOutput: (bytes: Buffer): void => {
      if (output.length < MAX_OUTPUT_KEPT) output += bytes.toString('latin1');
      lineIsOpen = bytes.at(-1) !== 0x0a;
    },
    ticks: options.ticks ?? Number.POSITIVE_INFINITY,
    realTime: options.realTime ?? false,
    traced: trace !== undefined,
    between: async (): Promise<boolean> => {
      await trace?.flush(signal);
      if (options.ticks === undefined && run.hasRaced) lastTick = Math.min(lastTick, run.ticks + TICKS_AFTER_RACE);
      return run.ticks < lastTick;
    },
  };
  await runOnStreams(run, { ...line, signal });
  // The summary begins on a line of its own, also where both streams go to one screen or file.
  if (lineIsOpen) terminal.stderr.write('\n');
  return output;
}
