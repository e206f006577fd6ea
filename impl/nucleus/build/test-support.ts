import { Board, CPU_HZ } from '../../../emulator/board/index.js';
import type { BuiltImage } from './description.js';

/** A board with the image burnt in. Its RAM is not clear: it starts as 0FFH. */
export function boardWith({ memory }: Pick<BuiltImage, 'memory'>): Board {
  const board = new Board();
  board.load(memory);
  return board;
}

export function serialOutput(board: Board, milliseconds: number): string {
  let text = '';
  board.serial.onTransmit = (byte: number): void => {
    text += String.fromCharCode(byte);
  };
  board.run(board.cpu.cycles + (milliseconds * CPU_HZ) / 1000);
  return text;
}
