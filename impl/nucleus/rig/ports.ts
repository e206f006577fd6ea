// The ports through which agent.asm talks to the host. A word takes two, low byte first.

export const PORT = {
  started: 0x40,
  ready: 0x41,
  command: 0x42,
  result: 0x43,
  signed: 0x44,
  line: 0x45,
  rst55: 0x46,
  rst65: 0x48,
  stacked: 0x4a,
  routine: 0x4c,
  bc: 0x4e,
  de: 0x50,
  hl: 0x52,
} as const;

export const PORT_COUNT: number = PORT.hl + 2 - PORT.started;

/** What the command port reads. */
export const COMMAND = { none: 0, inRegisters: 1, withStack: 2 } as const;

/** Exchanges share the disable and enable routines beyond this many. */
export const LINE_ROUTINE_PAIRS: number = 16;
export const LINE_ROUTINE_BYTES: number = 5;

export const PORTS_INCLUDE: string = [
  ...Object.entries(PORT).map(([name, port]: [string, number]): string => `PORT_${name} EQU ${port}`),
  `LINE_ROUTINE_PAIRS EQU ${LINE_ROUTINE_PAIRS}`,
].join('\n');
