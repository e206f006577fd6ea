export type { Alarm } from './alarms.js';
export { Board, type Runnable, runTogether } from './board.js';
export type { Device, InterruptLine, LevelInput } from './device.js';
export * from './layout.js';
export { enablesReceiver } from './serial.js';
