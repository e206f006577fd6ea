// Most steps take a way through the nucleus that has been raced before. The ledger steers the injections to the
// instructions that have had the fewest of each sort.

import { RAM_START } from '../../../emulator/board/index.js';

export class Ledger {
  /** How many injections of each sort an instruction is owed. */
  quota: number = 1;
  private readonly accounts: Map<string, Uint32Array> = new Map();

  owes(label: string, path: readonly number[]): boolean {
    const account = this.account(label);
    return path.some((address: number) => account[address] < this.quota);
  }

  /** Books an injection, and tells whether it was owed. */
  book(label: string, address: number): boolean {
    return this.account(label)[address]++ < this.quota;
  }

  private account(label: string): Uint32Array {
    let account = this.accounts.get(label);
    if (account === undefined) {
      account = new Uint32Array(RAM_START);
      this.accounts.set(label, account);
    }
    return account;
  }
}
