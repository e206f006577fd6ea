// A thread does not inherit the loader that runs TypeScript sources. The compiled package starts thread.js itself.

import { register } from 'tsx/esm/api';

register();

export default (await import('./thread.ts')).default;
