export interface SourcePosition {
  readonly file: string;
  readonly line?: number;
}

/** Bad input or usage, as opposed to a fault in a kernel. The command line prints it and exits with status 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';

  constructor(
    readonly reason: string,
    readonly remedy: string,
    readonly position?: SourcePosition,
  ) {
    super(`${position ? `${formatPosition(position)}: ` : ''}${reason}\n${remedy}`);
  }
}

/** A kernel that could not finish a step, or whose memory holds no state: it looped, halted or broke a contract. */
export class KernelFault extends Error {
  override readonly name: string = 'KernelFault';

  constructor(
    readonly reason: string,
    readonly position?: SourcePosition,
  ) {
    super(position ? `${reason} (${formatPosition(position)})` : reason);
  }
}

export function formatPosition({ file, line }: SourcePosition): string {
  return line === undefined ? file : `${file}:${line}`;
}
