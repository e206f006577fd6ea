import { Command, CommanderError, InvalidArgumentError } from 'commander';
import { integerBetween, jsonOption, seedOption } from '../../cli/options.js';
import { describeError, EXIT, type ExitStatus } from '../../cli/terminal.js';
import { formatExchange } from './report.js';
import type { ExchangeResult, Settings } from './result.js';
import { buildExchange, simulate } from './simulate.js';

interface Options extends Omit<Settings, 'load'> {
  readonly load: readonly number[];
  readonly records?: boolean;
  readonly json?: boolean;
}

type Output = Pick<Console, 'log' | 'error'>;

/** An ordinary load, and an overload. */
const DEFAULT_LOADS: readonly number[] = [5, 1000];
const MAX_LOAD: number = 100_000;

const EXAMPLES: string = `
Examples:
  npm run exchange                                  an ordinary load and an overload
  npm run exchange -- --load 3,5,8 --seconds 120    how refusals grow with the load
  npm run exchange -- --load 1000 --ignore-margins  what the margins prevent`;

export function runExchange(args: readonly string[], output: Output): ExitStatus {
  try {
    const options = createCommand(output).parse(args, { from: 'user' }).opts<Options>();
    const { seed, seconds, ignoreMargins, races } = options;
    const image = buildExchange();
    const runs = options.load.map((load: number) => simulate(image, { seed, load, seconds, ignoreMargins, races }));
    const ok = runs.every((run: ExchangeResult): boolean => run.ok);
    output.log(options.json ? JSON.stringify({ formatVersion: 1, ok, runs }) : formatExchange(runs, options.records));
    return ok ? EXIT.held : EXIT.fault;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.held : EXIT.badInput;
    output.error(`exchange: ${describeError(error)}`);
    return EXIT.badInput;
  }
}

function createCommand(output: Output): Command {
  return new Command('npm run exchange --')
    .description('Build the telephone exchange, run it with simulated traffic, and account for every call.')
    .option('--load <list>', 'calls a second while all lines are idle; a run for each', loads, DEFAULT_LOADS)
    .option('--seconds <n>', "for how long calls begin, by the board's clock", integerBetween(1, 3600), 10)
    .addOption(seedOption().default(1))
    .option('--ignore-margins', 'let the scanner keep its full speed when it is told to brake')
    .option('--races', 'also report data races in the program')
    .option('--records', 'also print the call records')
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .configureOutput({
      writeOut: (text: string): void => output.log(text.trimEnd()),
      writeErr: (text: string): void => output.error(text.trimEnd()),
    })
    .exitOverride();
}

function loads(text: string): readonly number[] {
  const values = text.split(',').map(Number);
  if (values.every((load: number): boolean => load > 0 && load <= MAX_LOAD)) return values;
  throw new InvalidArgumentError(`Give numbers above 0 and up to ${MAX_LOAD}, with commas between them.`);
}
