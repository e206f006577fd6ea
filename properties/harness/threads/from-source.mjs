// A thread does not inherit the loader that runs TypeScript sources. The compiled package starts its entry itself.

import { register } from 'tsx/esm/api';

register();

export default (await import(process.argv[2].replace(/\.js$/, '.ts'))).default;
