/** Something on the board's ports. One that keeps state and has no `save` is left as it is by a restore. */
export interface Device<State = unknown> {
  /** Gets the port's own number. */
  read?(port: number): number;
  write?(port: number, value: number): void;
  /** A value that later activity does not change. */
  save?(): State;
  restore?(state: State): void;
}

/** One device's output to RST 6.5 or 5.5. The input is high while any output to it is. */
export interface InterruptLine {
  set(level: boolean): void;
}

export type LevelInput = 'rst65' | 'rst55';
