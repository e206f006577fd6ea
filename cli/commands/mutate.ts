import { existsSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { assembleNucleus } from '../../impl/nucleus/sources.js';
import { InputError } from '../../model/vocabulary/index.js';
import type { Finding } from '../../properties/checks/mutation/checks.js';
import { ControlFailure, DEFAULT_PLAN, mutate } from '../../properties/checks/mutation/mutate.js';
import {
  allMutants,
  chosenMutants,
  DEFAULT_SAMPLE,
  folded,
  namesOf,
  type Selection,
  sampleOfMutants,
} from '../../properties/checks/mutation/selection.js';
import { applyChanges, changesOf } from '../../properties/checks/mutation/source.js';
import { quote, suggest } from '../../properties/harness/formats/field-error.js';
import { writeFile } from '../../properties/harness/formats/write.js';
import { formatChanges, formatMutate } from '../../reports/checks/mutation/text.js';
import { grouped } from '../../reports/text/numbers.js';
import { formatTable, printable } from '../../reports/text/plain.js';
import { type Ending, runCheck } from '../check.js';
import { termesCommand } from '../command-line.js';
import { integerBetween, type OutputOptions, seedOption } from '../options.js';
import { printResult, wantsColor } from '../output.js';
import { ProgressLine } from '../progress-line.js';
import { namedPart } from '../results/subject.js';
import type { DefineCommand, Terminal } from '../terminal.js';
import { workersOption } from './verify/campaign-options.js';

interface Options extends OutputOptions {
  readonly all?: boolean;
  readonly sample?: number;
  readonly list?: boolean;
  readonly write?: string;
  readonly seed: number;
  readonly runs: number;
  readonly injections: number;
  readonly timing: boolean;
  readonly workers?: number;
}

export const EXAMPLES: string = `
Examples:
  termes mutate                                 every named mutant, and ${DEFAULT_SAMPLE} mechanical ones
  termes mutate --all                           every mutant
  termes mutate named time.asm                  the named mutants, and the mechanical ones of one file
  termes mutate SF_TAKE --list                  the ids of one routine's mutants
  termes mutate count-rolls-over --write bad    a folder for verify --nucleus bad`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  const sample = new Option('--sample <n>', `so many mechanical mutants (default: ${DEFAULT_SAMPLE})`);
  command
    .description('Plant faults in the nucleus, one at a time, and count those that the checks find.')
    .argument('[mutants...]', 'only these: ids, labels, source files, operators, "named" or "equivalent"')
    .option('--all', 'every mechanical mutant, in place of a sample')
    .addOption(sample.argParser(integerBetween(1)).conflicts('all'))
    .option('--list', 'list the mutants and run nothing')
    .addOption(new Option('--write <dir>', "write one mutant's sources and run nothing").conflicts('list'))
    .addOption(seedOption().default(DEFAULT_PLAN.seed))
    .option('--runs <n>', 'the scenarios that a mutant must survive', integerBetween(1), DEFAULT_PLAN.scenarios)
    .option(
      '--injections <n>',
      'the injected interrupts that it must survive',
      integerBetween(0),
      DEFAULT_PLAN.injections,
    )
    .option('--no-timing', 'leave out the bounds of timing')
    .addOption(Object.assign(workersOption(), { description: 'threads that try mutants (default: one a core)' }))
    .action(async (names: string[], options: Options): Promise<void> => {
      const selection = select(names, options);
      if (options.list) list(terminal, selection, options);
      else if (options.write !== undefined) write(terminal, selection, options.write, options);
      else {
        const { seed, runs, injections, all, sample } = options;
        const subject = [
          names.length === 0 ? namedPart('mutants of our nucleus') : namedPart(names.join(' '), 'mutants'),
        ];
        const bounds = { seed, runs, injections, all, sample, 'no-timing': options.timing ? undefined : true };
        await runCheck(terminal, options, { check: 'mutate', subject, bounds }, () =>
          run(terminal, selection, options),
        );
      }
    });
};

function select(names: readonly string[], { all, sample, list, seed }: Options): Selection {
  if (names.length === 0)
    return all || (list && !sample) ? allMutants() : sampleOfMutants(seed, sample ?? DEFAULT_SAMPLE);
  if (all || sample)
    throw new InputError('mutants are named, and --all or --sample is given too', 'Use one or the other.');
  const { named, mechanical } = allMutants();
  const known = [...new Set([...named, ...mechanical].flatMap(namesOf))];
  const unknown = names.find((name: string) => !known.some((other: string) => folded(other) === folded(name)));
  if (unknown !== undefined) throw new InputError(`no mutant goes by ${quote(unknown)}`, suggest(unknown, known));
  return chosenMutants(names);
}

function list(terminal: Terminal, { named, mechanical }: Selection, options: Options): void {
  const mutants = [...named, ...mechanical].map(({ id, description }) => ({ id, description }));
  printResult(terminal, options, { mutants }, (): string => formatTable(mutants.map(Object.values), ''));
}

function write(terminal: Terminal, { kind, named, mechanical }: Selection, folder: string, options: Options): void {
  if (kind !== 'chosen' || named.length + mechanical.length !== 1)
    throw new InputError('--write takes exactly one mutant', 'Give its id; --list shows them.');
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0))
    throw new InputError('is there already', 'Name a new or an empty folder.', { file: folder });
  const changes = named.length > 0 ? changesOf(named[0]) : mechanical[0].changes;
  const { sources } = assembleNucleus(applyChanges(changes));
  for (const [file, text] of Object.entries(sources)) writeFile(join(folder, file), text);
  const next = ['verify', 'races'].map((check: string): string => termesCommand([check, '--nucleus', folder]));
  const text = (): string => printable(`${formatChanges(changes)}\n\nWritten. Try: ${next.join('\n         or: ')}`);
  printResult(terminal, options, { folder, changes }, text);
}

async function run(terminal: Terminal, selection: Selection, options: Options): Promise<Ending> {
  const { seed, runs: scenarios, injections, timing, workers = availableParallelism() } = options;
  const progress = new ProgressLine(terminal.stderr);
  const total = selection.named.length + selection.mechanical.length;
  let [tried, alive] = [0, 0];
  const onFinding = ({ kill, assembled }: Finding): void => {
    tried += 1;
    alive += Number(assembled && kill === undefined);
    progress.show(
      (seconds: number) => `${grouped(tried)} of ${grouped(total)} mutants, ${alive} alive, ${Math.round(seconds)} s`,
    );
  };
  try {
    progress.say('Checking the unchanged nucleus first.');
    const plan = { seed, scenarios, injections, timing };
    const result = await mutate(selection, { plan, workers, onFinding }).finally((): void => progress.clear());
    // A run of a few chosen mutants gives no score, so it must not replace the saved one.
    return {
      result,
      latest: selection.kind !== 'chosen',
      text: (): string => formatMutate(result, wantsColor(terminal)),
    };
  } catch (error) {
    if (!(error instanceof ControlFailure)) throw error;
    const failure = { formatVersion: 1, ok: false, shortfalls: [error.message] };
    return { result: failure, summary: error.message, text: (): string => `FAIL ${error.message}` };
  }
}
