export type { Alarm } from './alarms.js';
export { Board } from './board.js';
export type { Device, InterruptLine, LevelInput } from './device.js';
export * from './layout.js';
export { type Runnable, runTogether } from './together.js';
