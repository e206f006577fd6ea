import { type Command, InvalidArgumentError } from 'commander';
import { assemble } from '../../emulator/toolchain/assembler/assemble.js';
import { canonicalName, hasNameForm, parseNumber } from '../../emulator/toolchain/assembler/tokens.js';
import type { AsmResult } from '../../emulator/toolchain/linker/image.js';
import { link } from '../../emulator/toolchain/linker/link.js';
import { formatMap, formatSymbols } from '../../emulator/toolchain/linker/map.js';
import { totalSize } from '../../emulator/toolchain/linker/module.js';
import { SourceError } from '../../emulator/toolchain/text/errors.js';
import { readSourceFile } from '../../emulator/toolchain/text/files.js';
import { warn, withWarnings } from '../../emulator/toolchain/text/warnings.js';
import { INCLUDE_FOLDER, withAssets } from '../../impl/nucleus/build/assets.js';
import { formatAsm } from '../../reports/text/build.js';
import { type ImageOptions, includeOption, listingOption, outputOption, writeImageFiles } from '../image-files.js';
import { printResult } from '../output.js';
import type { DefineCommand, Terminal } from '../terminal.js';

interface Options extends ImageOptions {
  readonly code?: number;
  readonly data?: number;
  readonly define?: Readonly<Record<string, number>>;
}

export const EXAMPLES: string = `
Examples:
  termes asm monitor.asm -o monitor.hex         also writes monitor.map and monitor.sym
  termes asm io.asm --code 100H --data 8000H    says where CSEG and DSEG go
  termes asm io.asm --listing io.lst            each line with its address and bytes
  termes asm io.asm --json                      the symbols and the line map, for other tools`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description("Assemble one source in Intel's 8080 and 8085 mnemonics to Intel HEX.")
    .argument('<file>', 'the source')
    .addOption(outputOption())
    .addOption(listingOption())
    .addOption(includeOption())
    .option('-D, --define <name=value>', 'define a symbol, as 1 if no value is given; may be repeated', definition)
    .option('--code <address>', 'where CSEG starts (default: 0)', address)
    .option('--data <address>', 'where DSEG starts (default: after the code)', address)
    .action((file: string, options: Options): void => {
      const { result: made, warnings } = withWarnings(() => assembleToFiles(file, options));
      const result: AsmResult = { ...made, warnings };
      printResult(terminal, options, result, (): string => formatAsm(result));
    });
};

function assembleToFiles(file: string, options: Options): Omit<AsmResult, 'warnings'> {
  const includeFolders = [...(options.include ?? []), INCLUDE_FOLDER];
  const module = assemble(file, withAssets(readSourceFile), { includeFolders, symbols: options.define });
  for (const { name, position } of module.externals) {
    const remedy = 'Define it here, or link this file with others through termes build.';
    throw new SourceError(`${name} is external, and asm takes one source`, remedy, position);
  }
  const image = link([module], { codeStart: options.code, dataStart: options.data });
  const { ranges, start, lines, modules } = image;
  if (ranges.length === 0 && module.texts?.[file].trim()) {
    warn('the source makes no bytes, so the image is empty', 'Check that this is the right file, and its IFs.', {
      file,
    });
  }
  const beside = { '.map': formatMap(image), '.sym': formatSymbols(modules) };
  const written = writeImageFiles(options, [file], image, beside);
  const symbols = Object.fromEntries(modules[0].symbols.map(({ name, value }) => [name, value]));
  return { formatVersion: 1, ok: true, written, bytes: totalSize(ranges), ranges, start, symbols, lines };
}

function address(text: string): number {
  const value = parseNumber(text);
  if (value !== undefined && value <= 0xffff) return value;
  throw new InvalidArgumentError('Give an address up to 0FFFFH, such as 256, 100H or 0x100.');
}

function definition(text: string, earlier: Options['define'] = {}): Options['define'] {
  const [name, value = '1', ...extra] = text.split('=');
  const number = parseNumber(value) ?? Infinity;
  if (hasNameForm(name) && number <= 0xffff && extra.length === 0) return { ...earlier, [canonicalName(name)]: number };
  throw new InvalidArgumentError('Give a name and a number up to 0FFFFH, such as ORIGIN=9C00H.');
}
