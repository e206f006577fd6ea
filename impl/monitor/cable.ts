// The service cable. It is all that the host's side sees of a board.

import { type Board, CPU_HZ, type InterruptLine, type Runnable } from '../../emulator/board/index.js';
import { describeFault } from '../../emulator/cpu/index.js';
import { InputError } from '../../model/vocabulary/index.js';

export interface Line {
  onByte: (byte: number) => void;
  send(bytes: readonly number[]): void;
  /** Has the monitor set the 8251 up afresh. */
  ring(): void;
  /** Lets the target run for so long, or until `onByte` calls `interrupt`. */
  wait(milliseconds: number): void;
  interrupt(): void;
}

/** Wires RxRDY and DSR to RST 5.5, and raises DSR whenever the 8251 drops DTR, as it does at a reset. */
export class Cable implements Line {
  onByte: (byte: number) => void = (): void => {};
  private readonly attention: InterruptLine;

  /** `runner` is for a board that something else watches over. */
  constructor(
    private readonly board: Board,
    private readonly runner: Pick<Runnable, 'run'> = board,
  ) {
    this.attention = board.line('rst55');
    board.serial.receiverLine = board.line('rst55');
    board.serial.onTransmit = (byte: number): void => this.onByte(byte);
    board.serial.onTerminalReady = (level: boolean): void => this.setDsr(!level);
    this.ring();
  }

  send(bytes: readonly number[]): void {
    this.board.serial.send(bytes);
  }

  ring(): void {
    this.setDsr(true);
  }

  wait(milliseconds: number): void {
    const { cpu } = this.board;
    if (!cpu.fault) this.runner.run(cpu.cycles + Math.ceil((milliseconds * CPU_HZ) / 1000));
    if (!cpu.fault) return;
    const remedy = 'termes run names the task and the line.';
    throw new InputError(`the board has stopped, as the program ${describeFault(cpu.fault)}`, remedy);
  }

  interrupt(): void {
    this.board.stop();
  }

  private setDsr(level: boolean): void {
    this.board.serial.dataSetReady = level;
    this.attention.set(level);
  }
}
