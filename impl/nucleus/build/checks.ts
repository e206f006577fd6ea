// Faults that the linker cannot see, as it knows neither the board nor the system.

import { RAM_START } from '../../../emulator/board/layout.js';
import type { Image } from '../../../emulator/toolchain/linker/image.js';
import type { ObjectModule, Range } from '../../../emulator/toolchain/linker/module.js';
import { formatAddress } from '../../../emulator/toolchain/text/words.js';
import { InputError } from '../../../model/vocabulary/index.js';
import type { Declarations } from './declarations.js';

/** The linker would let a program's symbol stand in for that of a manager which is left out. */
export function checkNamesAreFree(modules: readonly ObjectModule[], nucleus: readonly ObjectModule[]): void {
  const taken = new Set(nucleus.flatMap(({ publics }) => publics.map(({ name }) => name)));
  const clash = modules.flatMap(({ publics }) => publics).find(({ name }) => taken.has(name));
  if (!clash) return;
  throw new InputError(`${clash.name} is defined twice: here and in the nucleus`, 'Rename yours.', clash.position);
}

/** What a module puts at fixed addresses must be in the EPROM that there is, or in RAM below the nucleus's. */
export function checkFixedAddresses({ file, contents, reserved }: ObjectModule, romSize: number, ramEnd: number): void {
  const filled = contents
    .filter(({ segment }) => segment === 'absolute')
    .map(({ offset, bytes }) => ({ start: offset, end: offset + bytes.length }));
  const refuse = (used: readonly Range[], start: number, end: number, where: string): void => {
    const stray = used.find((range) => Math.max(range.start, start) < Math.min(range.end, end));
    if (!stray) return;
    const reason = `it takes the address ${formatAddress(Math.max(stray.start, start))}, which is ${where}`;
    throw new InputError(reason, 'Change its ORG, or use CSEG and DSEG so that build places it.', { file });
  };
  refuse(filled, romSize, RAM_START, `beyond the EPROM of ${romSize} bytes`);
  refuse([...filled, ...reserved], ramEnd, 0x10000, `the nucleus's, as is all from ${formatAddress(ramEnd)} up`);
}

export function checkRoutines({ routines }: Declarations, { symbols, ranges }: Image): void {
  for (const { name, position } of routines) {
    const address = symbols.get(name);
    if (address === undefined || ranges.some(({ start, end }) => start <= address && address < end)) continue;
    const reason = `${name} should be a routine, but there is no code at its address, ${formatAddress(address)}`;
    throw new InputError(reason, 'Name a public label or procedure. An object may not share its name.', position);
  }
}
