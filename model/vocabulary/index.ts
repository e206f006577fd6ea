export * from './errors.js';
export * from './kernel.js';
export * from './limits.js';
export * from './observation.js';
export * from './scenario.js';
export * from './state.js';
export * from './step.js';
export * from './system.js';
