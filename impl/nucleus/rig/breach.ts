/** A broken contract, in words that follow "the nucleus". The rig adds the source line and makes it a `KernelFault`. */
export class Breach extends Error {}
