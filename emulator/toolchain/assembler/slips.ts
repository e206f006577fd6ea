// What assembles, but is probably not what its author meant.

import { closest, formatAddress } from '../text/words.js';
import type { Assembly } from './assembly.js';
import { INSTRUCTIONS } from './instructions.js';
import { type Fields, readStatement } from './statement.js';
import { startsComment } from './tokens.js';

/** A word without a colon may be a mistyped instruction, which would vanish as a label that nothing uses. */
export function doubtLabel(assembly: Assembly, { label = '', bare, operation, operands }: Fields): void {
  assembly.atEnd((): void => {
    const isUsed = assembly.symbols.used.has(label) || assembly.publics.has(label);
    if (isUsed && operation === 'ORG') {
      const remedy = 'Assemblers differ in this. Put the label on a line of its own, before or after the ORG.';
      assembly.warn(`${label} is given the address before the ORG`, remedy);
    }
    const couldBeOperand = operation === '' || (startsComment(operands) && bare === 'indented');
    if (isUsed || !(couldBeOperand || assembly.macros.has(operation))) return;
    const meant = closest(label, [...INSTRUCTIONS.keys(), ...assembly.macros.keys()], 1);
    const lacksOperands = operation === '' && INSTRUCTIONS.get(meant ?? '')?.takesOperands;
    if ((meant === undefined || lacksOperands) && !assembly.hasCodeInColumn1) return;
    const remedy = `${meant ? `Did you mean ${meant}? ` : ''}If it is a label, give it a colon.`;
    assembly.warn(`${label} is taken as a label, and nothing uses it`, remedy);
  });
}

/** Files often have junk after END, so only a first line that reads as code counts. */
export function doubtRest(assembly: Assembly): void {
  for (const { text, file, line } of assembly.input.unread()) {
    const { operation, operands } = readStatement(text, assembly.macros);
    if (operation === '' && startsComment(operands)) continue;
    if (!INSTRUCTIONS.has(operation) && !/^(D[BW]|ORG|INCLUDE)$/.test(operation) && !assembly.macros.has(operation))
      return;
    assembly.warn(`END leaves out the code from ${file}:${line} on`, 'Move END to the last line, or remove that code.');
    return;
  }
}

export function doubtOverlaps(assembly: Assembly): void {
  for (const { offset, source } of assembly.output.overwritten()) {
    assembly.input.source = source;
    assembly.warn(
      `this overwrites the bytes at ${formatAddress(offset)}`,
      'Check the ORG above, and the size of the code before it.',
    );
  }
}
