// All that runs on symbolic numbers: the real model, the real rig with its emulator and decoder, the real comparison and
// the real invariants. load-program.ts loads this module, and nothing imports it but for its types.

export { createNucleusKernel } from '../../../impl/nucleus/kernel.js';
export { createModelKernel } from '../../../model/kernel.js';
export { sameState } from '../../../model/vocabulary/equality.js';
export { KernelFault } from '../../../model/vocabulary/index.js';
export { Lockstep } from '../../harness/lockstep/lockstep.js';
export { checkState } from '../../invariants/index.js';
export { linkAddresses, numberBytes } from './representation.js';
