import { constants, copyFileSync, mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Argument, type Command } from 'commander';
import { InputError } from '../../model/vocabulary/index.js';
import { formatTable, printable } from '../../reports/text/plain.js';
import { termesCommand } from '../command-line.js';
import { type OutputOptions, outOption } from '../options.js';
import { printResult } from '../output.js';
import type { Terminal } from '../terminal.js';
import { packageFolder } from '../version.js';

interface Kit {
  /** Under examples/. The first is the one to fill in. */
  readonly files: readonly string[];
  readonly build?: string;
  readonly adapter: string;
}

const KITS: Readonly<Record<string, Kit>> = {
  c: {
    files: ['kit/c/bindings.c', 'kit/c/driver.c', 'kit/c/driver.h', 'c-kernel/json.c', 'c-kernel/json.h'],
    build: 'cc -Wall -Wextra -O2 -o adapter *.c',
    adapter: './adapter',
  },
  python: { files: ['kit/python/adapter.py'], adapter: 'python3 adapter.py' },
  typescript: { files: ['kit/typescript/adapter.ts'], adapter: 'npx tsx adapter.ts' },
};

export const EXAMPLES: string = `
Examples:
  termes init c my-adapter    a driver that runs a C kernel's tasks on the host, and bindings to fill in
  termes init python          a skeleton adapter in the current folder`;

export function define(command: Command, terminal: Terminal): void {
  command
    .description('Write the files that attach a kernel of yours. No file is overwritten.')
    .addArgument(new Argument('<language>', "your kernel's language").choices(Object.keys(KITS)))
    .argument('[dir]', 'the folder to write to, in place of --out')
    .addOption(outOption().default('.'))
    .action((language: string, folder: string | undefined, options: OutputOptions): void =>
      init(terminal, KITS[language], folder ?? options.out, options),
    );
}

function init(terminal: Terminal, { files, build, adapter }: Kit, folder: string, options: OutputOptions): void {
  if (folder === '') throw new InputError('the name of the folder is empty', 'Give a name, or none for this folder.');
  const targets = files.map((file: string) => join(folder, basename(file)));
  const written = targets.filter((target: string, index: number) => copyIfAbsent(files[index], folder, target));
  const kept = targets.filter((target: string) => !written.includes(target));
  if (written.length === 0)
    throw new InputError('is there already, and is not overwritten', 'Give another folder.', { file: targets[0] });
  const next = [...(build ? [build] : []), termesCommand(['verify', '--adapter', adapter, '--rules', 'auto'])];
  printResult(terminal, options, { ok: true, written, kept, next }, (): string =>
    [
      printable(`Wrote ${written.join(', ')}.`),
      ...(kept.length > 0 ? [printable(`Kept what was there already: ${kept.join(', ')}.`)] : []),
      ...(written[0] === targets[0]
        ? [
            `Fill in ${basename(targets[0])}. Until you do, it runs a stand-in and answers that it lacks nearly every call.`,
          ]
        : []),
      '',
      'In that folder, run:',
      formatTable(next.map((line: string) => [line])),
    ].join('\n'),
  );
}

function copyIfAbsent(file: string, folder: string, target: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    copyFileSync(join(packageFolder(), 'examples', file), target, constants.COPYFILE_EXCL);
    return true;
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'copyfile') return false;
    throw new InputError(`cannot be written (${code ?? message})`, 'Give a folder that you may write to.', {
      file: target,
    });
  }
}
