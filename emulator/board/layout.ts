// The board's fixed facts. The paper gives no details of the EXCEL hardware, so these are our stand-in.

export const CPU_HZ: number = 3_072_000;
/** EPROM lies below this address and RAM from it on. */
export const RAM_START: number = 0x8000;

export const PORT = { serialData: 0x00, serialControl: 0x01, counter0: 0x10, timerControl: 0x13 } as const;

/** The 8253's clock is the CPU's, divided by 48: 64 counts make a millisecond, and a tick can last up to 1,024 ms. */
export const TIMER_HZ: number = 64_000;
/** Until a program sets counter 0, it ticks at this period. */
export const DEFAULT_TICK_MS: number = 10;

/** One character of ten bits at 9,600 baud. */
export const CHARACTER_STATES: number = (CPU_HZ * 10) / 9600;
