import { assembled } from '../cpu/test-support.js';
import { Board, type BoardOptions } from './board.js';

export function boardWith(source: string, options?: BoardOptions): Board {
  const board = new Board(options);
  board.load(assembled(source));
  return board;
}
