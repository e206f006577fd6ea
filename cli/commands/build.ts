import type { Command } from 'commander';
import { sizeOf } from '../../emulator/toolchain/linker/module.js';
import { withWarnings } from '../../emulator/toolchain/text/warnings.js';
import { buildWithMonitor } from '../../impl/monitor/build.js';
import { formatMonitorSymbols } from '../../impl/monitor/symbols.js';
import { buildWithNice, niceSources } from '../../impl/nice/build.js';
import { INCLUDE_FOLDER, installedPath } from '../../impl/nucleus/build/assets.js';
import { type Build, buildImage } from '../../impl/nucleus/build/build.js';
import type { BuildResult } from '../../impl/nucleus/build/description.js';
import { listingsOf } from '../../impl/nucleus/build/load.js';
import { loadNucleusSources } from '../../impl/nucleus/sources.js';
import { warnOfShortTick } from '../../properties/checks/timing/dispatch.js';
import { systemToBuild } from '../../properties/harness/formats/system-to-build.js';
import { formatBuild } from '../../reports/text/build.js';
import { type ImageOptions, includeOption, listingOption, outputOption, writeImageFiles } from '../image-files.js';
import { nucleusOption } from '../options.js';
import { printResult } from '../output.js';
import type { DefineCommand, Terminal } from '../terminal.js';

interface Options extends ImageOptions {
  readonly nucleus?: string;
  readonly nice?: boolean;
  readonly monitor?: boolean;
}

export const EXAMPLES: string = `
Examples:
  termes build system.yaml tasks.asm -o app.hex             also writes app.map, app.sym and app.debug.json
  termes build system.asm tasks.asm -o app.hex              the system in the object macro language
  termes build system.yaml tasks.obj plm80.lib -o app.hex   PL/M-80, with what it needs of a library
  termes build system.yaml tasks.asm --nice -o app.hex      with NICE; termes serbus runs such images

The calls are declared in termes.inc, which $INCLUDE finds by itself, and for PL/M in termes.plm. Both are in
  ${installedPath(INCLUDE_FOLDER)}`;

export const define: DefineCommand = (command: Command, terminal: Terminal): void => {
  command
    .description("Link the nucleus, a system's objects and your programs into an EPROM image.")
    .argument('<system>', 'a system file (JSON, YAML), or a source in the object macro language')
    .argument('[file...]', 'assembly sources, OMF-80 objects (.obj) and libraries (.lib)')
    .addOption(outputOption())
    .addOption(listingOption())
    .addOption(includeOption())
    .addOption(nucleusOption())
    .option('--nice', 'link NICE, for sending to other boards; nice.inc and nice.plm declare its calls')
    .option('--monitor', 'link the resident monitor, which termes monitor talks to')
    .action((system: string, files: string[], options: Options): void => {
      const { result: made, warnings } = withWarnings(() => buildToFiles(system, files, options));
      const result: BuildResult = { ...made, warnings };
      printResult(terminal, options, result, (): string => formatBuild(result));
    });
};

function buildToFiles(system: string, files: string[], options: Options): Omit<BuildResult, 'warnings'> {
  const request = {
    system: systemToBuild(system),
    files,
    nucleus: options.nucleus === undefined ? undefined : loadNucleusSources(options.nucleus, [system, ...files]),
    includeFolders: options.include,
  };
  const link = options.monitor ? buildWithMonitor : buildImage;
  const build = options.nice ? buildWithNice(request, niceSources(), link) : link(request);
  warnOfShortTick(build, system);
  const listings = listingsOf(build.description);
  if (options.monitor) listings['.sym'] = formatMonitorSymbols(build.description);
  const written = writeImageFiles(options, [system, ...files], build.image, listings);
  return resultOf(build, written);
}

function resultOf({ description, leftOut }: Build, written: readonly string[]): Omit<BuildResult, 'warnings'> {
  const { rom, ram, tokens, symbols } = description;
  const modules = description.modules.map(({ name, file, role, code, data, absoluteBytes }) => ({
    name,
    file,
    role,
    codeBytes: sizeOf(code) + absoluteBytes,
    dataBytes: sizeOf(data),
  }));
  return { formatVersion: 1, ok: true, written, rom, ram, modules, leftOut, tokens, symbols };
}
