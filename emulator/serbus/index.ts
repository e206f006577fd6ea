export { MAX_STATIONS, Serbus } from './bus.js';
export { type Bytes, RING_FRAMES } from './controller.js';
export { type Fate, INTACT, Noise } from './noise.js';
