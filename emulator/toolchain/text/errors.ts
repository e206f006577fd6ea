export interface Position {
  readonly file: string;
  readonly line?: number;
}

/** A fault in a file given to the assembler, the linker or a reader: `file:line: cause`, then the remedy. */
export class SourceError extends Error {
  override readonly name: string = 'SourceError';

  constructor(
    readonly reason: string,
    readonly remedy: string,
    readonly position?: Position,
  ) {
    super(describeProblem(reason, remedy, position));
  }
}

export function describeProblem(reason: string, remedy: string, position?: Position): string {
  return printable(`${position ? `${describePosition(position)}: ` : ''}${reason}\n${remedy}`);
}

export function describePosition({ file, line }: Position): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** Messages quote damaged files, whose control characters must not reach a terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);
}
