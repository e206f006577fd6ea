// The errors and warnings of one pass over a source.

import { positionOf, type SourceLine } from '../linker/module.js';
import { describePosition, SourceError } from '../text/errors.js';
import { warn } from '../text/warnings.js';
import { CallerError } from './directives.js';

/** Of errors, and of warnings. */
const MAX_SHOWN = 20;
/** A faulty line may be repeated without end. */
const MAX_MET = 200;
const ABOUT_A_NAME = / is (not defined|defined by itself)$/;

interface Problem {
  /** How many lines had been read, as some problems are found only at the end. */
  readonly order: number;
  readonly error: SourceError;
}

export class Problems {
  private readonly errors: Map<string, Problem> = new Map();
  private readonly warnings: Map<string, Problem> = new Map();
  private errorsMet: number = 0;

  get tooMany(): boolean {
    return this.errorsMet >= MAX_MET;
  }

  /** Keeps the first error of each line, and the first about each name that has no value. */
  addError(error: SourceError, source: SourceLine, order: number): void {
    this.errorsMet++;
    const key = ABOUT_A_NAME.test(error.reason) ? error.reason : describePosition(positionOf(source));
    if (!this.errors.has(key)) this.errors.set(key, { order, error: placed(error, source) });
  }

  /** Keeps the first warning with each `key`. */
  addWarning(reason: string, remedy: string, source: SourceLine, order: number, key: string): void {
    if (this.warnings.size >= MAX_MET || this.warnings.has(key)) return;
    this.warnings.set(key, { order, error: placed(new SourceError(reason, remedy), source) });
  }

  /** Gives the warnings, and throws the first error with the others after its remedy. */
  report(file: string): void {
    const warnings = inOrder(this.warnings);
    for (const { reason, remedy, position } of warnings.slice(0, MAX_SHOWN)) warn(reason, remedy, position ?? { file });
    if (warnings.length > MAX_SHOWN) warn('there are more warnings', `Mend these ${MAX_SHOWN} to see them.`, { file });
    const [first, ...others] = inOrder(this.errors);
    if (first === undefined) return;
    const shown = others.slice(0, MAX_SHOWN - 1).map(({ message }) => message);
    if (shown.length < others.length) shown.push(`There are more errors than these ${MAX_SHOWN}.`);
    throw new SourceError(first.reason, [first.remedy, ...shown].join('\n'), first.position);
  }
}

function inOrder(problems: ReadonlyMap<string, Problem>): SourceError[] {
  return [...problems.values()].sort((a, b) => a.order - b.order).map(({ error }) => error);
}

/** A problem in a macro is put at the call, which is what its reader wrote, and names the line of the body. */
function placed(error: SourceError, source: SourceLine): SourceError {
  const { reason, remedy, position } = error;
  const cause = position ? `${describePosition(position)} ${reason}` : reason;
  const inMacro = source.calledFrom && !(error instanceof CallerError);
  const where = inMacro ? ` (in the macro line ${describePosition(source)})` : '';
  return new SourceError(cause + where, remedy, positionOf(source));
}
