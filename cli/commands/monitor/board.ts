// A board with the image burnt in and the cable plugged in. Its clock stands still between commands.

import { setImmediate } from 'node:timers/promises';
import { Board, RAM_START } from '../../../emulator/board/index.js';
import { fileBeside, loadHex } from '../../../emulator/toolchain/hex/hex.js';
import { readSourceFile } from '../../../emulator/toolchain/text/files.js';
import { Cable } from '../../../impl/monitor/cable.js';
import { Client, Silence } from '../../../impl/monitor/client.js';
import { BUILD_AGAIN, parseSymbols, type SymbolLine, Symbols, stampOf } from '../../../impl/monitor/symbols.js';
import type { Target } from '../../../impl/monitor/tasks.js';
import { InputError } from '../../../model/vocabulary/index.js';
import type { Screen } from './screen.js';

export interface MonitoredBoard extends Target {
  /** Gives how many ran, which is fewer only after Ctrl-C. */
  runTicks(ticks: number, signal: AbortSignal): Promise<number>;
}

/** How long the board runs between two looks at the terminal. It is longer than any period of the timer. */
const SLICE_MS: number = 1100;

export function openBoard(hexFile: string, screen: Screen): MonitoredBoard {
  const board = new Board();
  board.load(loadHex(hexFile).memory.subarray(0, RAM_START));
  const symbolFile = fileBeside(hexFile, '.sym');
  const lines = readSymbols(symbolFile);
  const cable = new Cable(board);
  const client = new Client(cable, (byte: number): void => screen.put(byte));
  if (!stampOf(lines).equals(askStamp(client, lines, hexFile))) {
    throw new InputError(`is not the symbol file of ${hexFile}`, BUILD_AGAIN, { file: symbolFile });
  }
  const runTicks = async (ticks: number, signal: AbortSignal): Promise<number> => {
    let ran = 0;
    board.onTick = (): void => {
      if (++ran === ticks) board.stop();
    };
    while (ran < ticks && !signal.aborted) {
      const before = ran;
      cable.wait(SLICE_MS);
      if (ran === before) throw new InputError('the program has stopped the timer', 'No more ticks can run.');
      await screen.flush();
      await setImmediate();
    }
    board.onTick = null;
    return ran;
  };
  return { client, symbols: new Symbols(lines), runTicks };
}

function readSymbols(file: string): SymbolLine[] {
  const text = readSourceFile(file);
  if (text === undefined) throw new InputError("is missing, and it holds the image's symbols", BUILD_AGAIN, { file });
  return parseSymbols(text, file);
}

function askStamp(client: Client, lines: readonly SymbolLine[], file: string): Buffer {
  try {
    return client.status().stamp;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const linked = lines.some(({ name }: SymbolLine): boolean => name === 'MON_STAMP');
    if (!linked) throw new InputError('has no resident monitor', 'Make it with termes build --monitor.', { file });
    const orElse = error instanceof Silence ? ' Or the image was made without --monitor, after its symbol file.' : '';
    throw new InputError(error.reason, error.remedy + orElse, { file });
  }
}
