import type { MemoryUse } from '../../impl/nucleus/build/description.js';
import type { BuildResult, ModuleSize } from '../../impl/nucleus/build/result.js';
import { formatWritten } from './asm.js';
import { grouped, percent } from './numbers.js';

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
