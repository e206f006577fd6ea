import type { AsmResult } from '../../emulator/toolchain/linker/image.js';
import type { BuildResult, MemoryUse, ModuleSize } from '../../impl/nucleus/build/description.js';
import { counted, formatAddress, grouped, percent } from './numbers.js';

export function formatBuild({ written, modules, leftOut, rom, ram }: BuildResult): string {
  const parts = (size: 'codeBytes' | 'dataBytes', ...roles: [ModuleSize['role'], string][]): string =>
    roles
      .map(([wanted, label]) => {
        const bytes = modules.reduce((sum, module) => sum + (module.role === wanted ? module[size] : 0), 0);
        return `${label} ${grouped(bytes)}`;
      })
      .join(', ');
  return [
    `EPROM  ${use(rom)}: ${parts('codeBytes', ['nucleus', 'nucleus'], ['tables', 'tables'], ['user', 'programs'])}`,
    `RAM    ${use(ram)}: ${parts('dataBytes', ['tables', 'objects and stacks'], ['user', 'programs'])}`,
    ...(leftOut.length === 0 ? [] : [`Left out, as nothing uses them: ${leftOut.join(', ')}`]),
    formatWritten(written),
  ].join('\n');
}

function use({ used, size }: MemoryUse): string {
  return `${grouped(used)} of ${grouped(size)} bytes (${percent(used, size)})`;
}

const RANGES_SHOWN = 4;

export function formatAsm({ written, bytes, ranges, symbols }: AsmResult): string {
  const places = ranges
    .slice(0, RANGES_SHOWN)
    .map(({ start, end }) => `${formatAddress(start)}-${formatAddress(end - 1)}`);
  if (ranges.length > RANGES_SHOWN) places.push('...');
  const where = places.length === 0 ? '' : ` at ${places.join(', ')}`;
  return `${counted(bytes, 'byte')}${where}; ${counted(Object.keys(symbols).length, 'symbol')}\n${formatWritten(written)}`;
}

function formatWritten(files: readonly string[]): string {
  return `Wrote ${files.join(', ').replace(/\p{Cc}/gu, '?')}`;
}
