import { type Command, InvalidArgumentError } from 'commander';
import { assemble } from '../../emulator/toolchain/assembler/assemble.js';
import { parseNumber } from '../../emulator/toolchain/assembler/tokens.js';
import { formatHex } from '../../emulator/toolchain/hex/hex.js';
import type { AsmResult } from '../../emulator/toolchain/linker/image.js';
import { link } from '../../emulator/toolchain/linker/link.js';
import { formatMap, formatSymbols } from '../../emulator/toolchain/linker/map.js';
import { totalSize } from '../../emulator/toolchain/linker/module.js';
import { SourceError } from '../../emulator/toolchain/text/errors.js';
import { readSourceFile } from '../../emulator/toolchain/text/files.js';
import { INCLUDE_FOLDER, withAssets } from '../../impl/nucleus/build/assets.js';
import { formatAsm } from '../../reports/text/build.js';
import { type ImageOptions, includeOption, outputOption, writeImageFiles } from '../image-files.js';
import { printResult } from '../output.js';
import type { DefineCommand, Terminal } from '../terminal.js';

interface Options extends ImageOptions {
  readonly code?: number;
  readonly data?: number;
}

export const EXAMPLES: string = `
Examples:
  termes asm monitor.asm -o monitor.hex         also writes monitor.map and monitor.sym
  termes asm io.asm --code 100H --data 8000H    says where CSEG and DSEG go
  termes asm io.asm --json                      the symbols and the line map, for other tools`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description("Assemble one source in Intel's ASM80 dialect to Intel HEX.")
    .argument('<file>', 'the source')
    .addOption(outputOption())
    .addOption(includeOption())
    .option('--code <address>', 'where CSEG starts (default: 0)', address)
    .option('--data <address>', 'where DSEG starts (default: after the code)', address)
    .action((file: string, options: Options): void => {
      const result = assembleToFiles(file, options);
      printResult(terminal, options, result, (): string => formatAsm(result));
    });
};

function assembleToFiles(file: string, options: Options): AsmResult {
  const includeFolders = [...(options.include ?? []), INCLUDE_FOLDER];
  const module = assemble(file, withAssets(readSourceFile), { includeFolders });
  for (const { name, position } of module.externals) {
    const remedy = 'Define it here, or link this file with others through termes build.';
    throw new SourceError(`${name} is external, and asm takes one source`, remedy, position);
  }
  const image = link([module], { codeStart: options.code, dataStart: options.data });
  const { ranges, start, lines, modules } = image;
  const beside = { '.map': formatMap(image), '.sym': formatSymbols(modules) };
  const written = writeImageFiles(options, [file], formatHex(image), beside);
  const symbols = Object.fromEntries(modules[0].symbols.map(({ name, value }) => [name, value]));
  return { formatVersion: 1, ok: true, written, bytes: totalSize(ranges), ranges, start, symbols, lines };
}

function address(text: string): number {
  const value = parseNumber(text);
  if (value !== undefined && value <= 0xffff) return value;
  throw new InvalidArgumentError('Give an address up to 0FFFFH, such as 256, 100H or 0x100.');
}
