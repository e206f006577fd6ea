// Every size that the rules fix, in one place.

export const BYTE_MAX: number = 0xff;
export const WORD_MAX: number = 0xffff;
export const MAX_TASKS: number = 255;
export const MAX_PRIORITIES: number = 255;
export const MAX_TABLE_ROWS: number = 4096;
export const MAX_EXCHANGE_SIZE: number = 255;
export const TIME_CHAIN_COUNTS: readonly number[] = [1, 2, 4, 8, 16, 32, 64];

/** The most tasks in a random system for a kernel with preemption or free tie-breaking. */
export const RESTRICTED_TASKS: number = 8;
