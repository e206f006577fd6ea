// The package's entry for programs. docs/reference/library.md describes every export.

export { type Alarm, CPU_HZ, type Device, type InterruptLine, runTogether } from './emulator/board/index.js';
export { loadImage } from './impl/nucleus/build/load.js';
export { type ScenarioOptions, scenarios, systems } from './library/arbitraries.js';
export { type ExploreOptions, type ExploreResult, explore } from './library/explore.js';
export { type Candidate, createModelKernel, createNucleusKernel, createReferenceKernel } from './library/kernels.js';
export { machineJson, machineSource, machines } from './library/machines.js';
export { loadScenario, type ScenarioSource, type SystemSource } from './library/options.js';
export { replay } from './library/replay.js';
export { type BuildOptions, buildImage, Run } from './library/run.js';
export {
  assertKernel,
  type ShrinkOptions,
  shrink,
  type VerifyOptions,
  type VerifyResult,
  verifyKernel,
} from './library/verify.js';
export type { MachineName } from './model/machines/index.js';
export type {
  CallName,
  Kernel,
  KernelInstance,
  KernelState,
  LineLevel,
  Observation,
  Return,
  Rules,
  Scenario,
  Status,
  Step,
  System,
} from './model/vocabulary/index.js';
export { InputError } from './model/vocabulary/index.js';
export type { Finding } from './properties/checks/explore/result.js';
export type { RunResult } from './properties/checks/run/result.js';
export type { RunOptions } from './properties/checks/run/run.js';
export type { ReplayResult } from './properties/checks/verify/replay/replay.js';
export type { SystemInput } from './properties/harness/formats/index.js';
export type { Counterexample, Failure } from './properties/harness/lockstep/result.js';
export type { Property, PropertyContext } from './properties/harness/lockstep/user-properties.js';
export { formatRun } from './reports/checks/run/text.js';
export { formatCounterexample } from './reports/text/failure.js';
