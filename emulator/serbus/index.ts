export { MAX_STATIONS, Serbus } from './bus.js';
export type { Bytes, Controller } from './controller.js';
export { type Fate, INTACT, Noise } from './noise.js';
