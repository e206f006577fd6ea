import type { AsmResult } from '../../emulator/toolchain/assembler/result.js';
import { counted, formatAddress } from './numbers.js';

const RANGES_SHOWN = 4;

export function formatAsm({ written, bytes, ranges, symbols }: AsmResult): string {
  const places = ranges
    .slice(0, RANGES_SHOWN)
    .map(({ start, end }) => `${formatAddress(start)}-${formatAddress(end - 1)}`);
  if (ranges.length > RANGES_SHOWN) places.push('...');
  const where = places.length === 0 ? '' : ` at ${places.join(', ')}`;
  return `${counted(bytes, 'byte')}${where}; ${counted(Object.keys(symbols).length, 'symbol')}\n${formatWritten(written)}`;
}

export function formatWritten(files: readonly string[]): string {
  return `Wrote ${files.join(', ').replace(/\p{Cc}/gu, '?')}`;
}
