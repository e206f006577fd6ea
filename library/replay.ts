// One scenario, as `termes replay` runs it.

import { isModelKernel } from '../model/kernel.js';
import {
  InputError,
  type InspectableKernel,
  inEnvironment,
  type Kernel,
  type Observation,
  type Scenario,
} from '../model/vocabulary/index.js';
import { type KernelName, kernelsFor, loadKernel } from '../properties/checks/verify/kernels.js';
import { type ReplayResult, replayUnexplained } from '../properties/checks/verify/replay/replay.js';
import { askOnce } from '../properties/harness/adapter/ask-once.js';
import type { Explained } from '../properties/harness/lockstep/result.js';
import { type Candidate, resolveCandidate } from './kernels.js';
import { loadScenario, type ScenarioSource } from './options.js';

/** Making a kernel takes far longer than a replay, and a property may replay thousands of scenarios. */
const ours: Partial<Record<KernelName, Promise<InspectableKernel>>> = {};

function ourKernel(name: KernelName): Promise<InspectableKernel> {
  ours[name] ??= loadKernel(name);
  return ours[name];
}

/**
 * Runs the scenario on the model and the kernel, or without one on our three, and compares them after each step. A
 * `trace` in the scenario is checked too.
 */
export async function replay(scenario: ScenarioSource, kernel?: Candidate): Promise<ReplayResult> {
  const { result, explain } = await compare(loadSteps(scenario), kernel);
  if (result.ok) return result;
  // While fast-check shrinks, dozens of replays fail whose explanation nobody reads.
  let explained: Explained | undefined;
  const onDemand = (key: keyof Explained): PropertyDescriptor => ({
    enumerable: true,
    get(): unknown {
      explained ??= explain();
      return explained[key];
    },
  });
  return Object.defineProperties(result, { rules: onDemand('rules'), explanation: onDemand('explanation') });
}

async function compare(scenario: Scenario, kernel?: Candidate): Promise<ReturnType<typeof replayUnexplained>> {
  if (kernel === undefined) {
    return replayUnexplained(scenario, await Promise.all(kernelsFor(scenario).map(ourKernel)));
  }
  const candidate = resolveCandidate(kernel);
  const model = await ourKernel('model');
  if (!('boot' in candidate)) return replayUnexplained(scenario, [model], await askOnce(candidate, scenario));
  if (isModelKernel(kernel as Kernel)) return replayUnexplained(scenario, [model]);
  const { result, ...rest } = replayUnexplained(scenario, [model, candidate as InspectableKernel]);
  return { ...rest, result: { ...result, trace: traceUpToFault(candidate, scenario) } };
}

/** A race or a design's fault does not show in the steps alone, which would pass. */
export function loadSteps(source: ScenarioSource): Scenario {
  const scenario = loadScenario(source);
  const key = (['race', 'finding'] as const).find((each) => scenario[each] !== undefined);
  if (key === undefined) return scenario;
  const remedy = `Give it to the command termes replay, or take the key '${key}' out to run just its steps.`;
  throw new InputError(`the scenario has a ${key}, which the library cannot show`, remedy);
}

function traceUpToFault(kernel: Kernel, { system, steps, environment }: Scenario): Observation[] {
  const trace: Observation[] = [];
  try {
    const instance = inEnvironment(kernel, environment).boot(system);
    for (const step of steps) trace.push(instance.step(step));
  } catch {
    // The comparison has reported it, or something earlier.
  }
  return trace;
}
